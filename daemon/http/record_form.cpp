#include "daemon/http/record_form.h"

#include "core/domain/input.h"
#include "core/report/fleet/recorded.h"

namespace patina {

// The token's field has no name, so that no form can ever put it in an address or a body.
Html record_form(std::span<const std::string> coatings) {
  Html findings;
  for (const Finding finding : kFindings) {
    findings.add("<label><input type='radio' name='finding' value='{}' required>{}</label>",
                 name_of(finding), title_of(finding));
  }
  Html suggestions;
  for (const std::string& coating : coatings) suggestions.add("<option value='{}'>", coating);
  return Html(
      "<link rel='stylesheet' href='record.css'><script src='record.js' defer></script>"
      "<dialog id='write' aria-labelledby='write-title'><form method='dialog'>"
      "<h2 id='write-title'></h2><p id='write-subject' class='reason'></p>"
      "<fieldset id='inspection'><div role='radiogroup' aria-label='What was found or "
      "done'>{}</div>"
      "<label id='coating'>New coating <small>if it has changed</small>"
      "<input name='coating' list='coatings' maxlength='{}' autocomplete='off'></label>"
      "<datalist id='coatings'>{}</datalist>"
      "<label>When <small>in your time zone; empty for now</small>"
      "<input type='datetime-local' name='time'></label>"
      "<label>Note<textarea name='note' rows='3' maxlength='{}'></textarea></label></fieldset>"
      "<label>Your name<input name='by' maxlength='{}' autocomplete='username' required></label>"
      "<label>The gateway's token<input id='token' type='password' "
      "autocomplete='current-password'></label>"
      "<p id='write-error' class='notice critical' role='alert' hidden></p>"
      "<div class='actions'><button type='button' id='write-cancel'>Cancel</button>"
      "<button type='submit' id='write-submit'></button></div></form></dialog>"
      "<p id='written' class='notice ok' role='status' hidden></p>",
      findings, kCoatingText.most_characters, suggestions, kNoteText.most_characters,
      kByText.most_characters);
}

}  // namespace patina
