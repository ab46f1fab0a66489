#pragma once

#include "core/arguments/command.h"
