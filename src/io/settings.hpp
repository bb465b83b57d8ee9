// The flags that stand for the keys of a JSON problem, so that a spreadsheet's user needs no JSON.
#pragma once

#include <string>
#include <vector>

#include "trimpack/problem.hpp"

namespace trimpack::io {

class SettingValues;

/// A setting of this form is a flag that needs no value.
inline constexpr const char* switch_form = "true|false";

struct Setting {
  const char* name;
  const char* form;  ///< The form of its value as the help shows it, such as "FROM,TO,MASS".
  const char* help;
  void (*apply)(Problem&, SettingValues&);
};

const std::vector<Setting>& all_settings();

/// Lengths and masses may name a unit, and are in the problem's otherwise. Lists grow by one entry a call.
void apply_setting(Problem& problem, const std::string& name, const std::string& text);

}  // namespace trimpack::io
