#include <memory>
#include <stdexcept>

#include <fmt/core.h>

#include "core/formats/payloads/encode.h"
#include "patina/v1/outputs.pb.h"

namespace patina {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Timestamp;

const google::protobuf::Message& prototype(Schema schema) {
  switch (schema) {
    case Schema::forecast:
      return v1::Forecast::default_instance();
    case Schema::event:
      return v1::Event::default_instance();
    case Schema::alarm:
      return v1::Alarm::default_instance();
    case Schema::status:
      return v1::PlatformStatus::default_instance();
    case Schema::receipt:
      return v1::Receipt::default_instance();
    case Schema::exposure:
      return v1::Exposure::default_instance();
    case Schema::plan:
      return v1::Plan::default_instance();
  }
  throw std::logic_error("no such schema");
}

// Sets one field by reflection, which would abort on a wrong type if it were not checked first.
class FieldSetter {
 public:
  FieldSetter(google::protobuf::Message& message, const std::string& name)
      : message_(&message),
        reflection_(message.GetReflection()),
        field_(message.GetDescriptor()->FindFieldByName(name)) {
    if (field_ == nullptr) {
      throw std::logic_error(fmt::format("{} has no field {}", message.GetTypeName(), name));
    }
  }

  void operator()(bool truth) const {
    reflection_->SetBool(message_, single(FieldDescriptor::CPPTYPE_BOOL), truth);
  }
  void operator()(std::int64_t integer) const {
    reflection_->SetInt64(message_, single(FieldDescriptor::CPPTYPE_INT64), integer);
  }
  void operator()(double number) const {
    reflection_->SetDouble(message_, single(FieldDescriptor::CPPTYPE_DOUBLE), number);
  }
  void operator()(const std::string& text) const {
    reflection_->SetString(message_, single(FieldDescriptor::CPPTYPE_STRING), text);
  }
  void operator()(Time time) const {
    auto& stamp = dynamic_cast<Timestamp&>(
        *reflection_->MutableMessage(message_, single(FieldDescriptor::CPPTYPE_MESSAGE)));
    const auto second = std::chrono::floor<std::chrono::seconds>(time);
    stamp.set_seconds(second.time_since_epoch().count());
    stamp.set_nanos(static_cast<std::int32_t>(std::chrono::nanoseconds(time - second).count()));
  }
  void operator()(const std::vector<double>& numbers) const {
    const FieldDescriptor* list = checked(FieldDescriptor::CPPTYPE_DOUBLE, true);
    for (const double number : numbers) reflection_->AddDouble(message_, list, number);
  }
  void operator()(const std::vector<std::string>& texts) const {
    const FieldDescriptor* list = checked(FieldDescriptor::CPPTYPE_STRING, true);
    for (const std::string& text : texts) reflection_->AddString(message_, list, text);
  }

 private:
  const FieldDescriptor* single(FieldDescriptor::CppType type) const {
    return checked(type, false);
  }
  const FieldDescriptor* checked(FieldDescriptor::CppType type, bool repeated) const {
    if (field_->cpp_type() == type && field_->is_repeated() == repeated) return field_;
    throw std::logic_error(fmt::format("{} is not a {} {}", field_->full_name(),
                                       repeated ? "repeated" : "single",
                                       FieldDescriptor::CppTypeName(type)));
  }

  google::protobuf::Message* message_;
  const google::protobuf::Reflection* reflection_;
  const FieldDescriptor* field_;
};

}  // namespace

std::string to_protobuf(Schema schema, const Record& record) {
  const std::unique_ptr<google::protobuf::Message> message(prototype(schema).New());
  for (const auto& [name, value] : record.fields()) std::visit(FieldSetter(*message, name), value);
  return message->SerializeAsString();
}

}  // namespace patina
