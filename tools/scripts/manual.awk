# Turns one command's --help into part of a man page. With -v part=command it is a subsection.

function roff(text) {
  gsub(/\\/, "\\e", text)
  gsub(/-/, "\\-", text)
  gsub(/\|/, "|\\:", text)  # A long list of choices may break after any of them.
  return "\\&" text
}

function trimmed(text) {
  gsub(/^ +| +$/, "", text)
  return text
}

function flush() {
  if (term != "") printf ".TP\n\\fB%s\\fR\n%s\n", roff(trimmed(term)), roff(trimmed(meaning))
  term = ""
}

# Descriptions start in column 33, or on the next line after a term that is too long for that.
/^   / { term = term meaning; meaning = $0; next }
{ flush() }

NR == 1 { summary = $0 ($0 ~ /\.$/ ? "" : "."); next }
/^Usage: / {
  if (part == "command") printf ".SS %s\n%s\n", roff(substr($0, 8)), roff(summary)
  else printf ".SH SYNOPSIS\n%s\n.SH DESCRIPTION\n%s\n", roff(substr($0, 8)), roff(summary)
  next
}
/^[A-Z][a-z]+:$/ {
  heading = substr($0, 1, length($0) - 1)
  if (part != "command" && heading != "Subcommands") print ".SH " toupper(heading)
  else if (heading == "Examples") print ".PP\nExamples:"
  next
}
/^$/ || heading == "Subcommands" || (part == "command" && /^  -h,--help/) { next }
heading == "Examples" { printf ".IP\n%s\n", roff(trimmed($0)); next }
{ term = substr($0, 1, 32); meaning = substr($0, 33) }
END { flush() }
