# shellcheck shell=bash
source tools/scripts/common.sh

build_programs
compile build patina_api
