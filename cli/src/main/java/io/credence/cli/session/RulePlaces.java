package io.credence.cli.session;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.drools.spi.source.RuleInput;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds rules and globals in their files, since at run time Drools knows only their names. */
record RulePlaces(List<RuleInput> files) {

  /** Where the rule starts; the first file as a whole if it cannot be found. */
  Place rule(String name) {
    return find("rule\\s+[\"']?" + Pattern.quote(name) + "(?:[\"']|\\s*$)");
  }

  Place global(String name) {
    return find("global\\s.*\\b" + Pattern.quote(name) + "\\b");
  }

  Place type(String name) {
    return find("declare\\s+" + Pattern.quote(name) + "\\b");
  }

  Place unknown() {
    return Place.of(files.get(0).toString());
  }

  private Place find(String declaration) {
    Pattern pattern =
        Pattern.compile("^[ \\t]*((?:\\w+[ \\t]+)?" + declaration + ")", Pattern.MULTILINE);
    return files.stream()
        .flatMap(file -> find(pattern, file).stream())
        .findFirst()
        .orElseGet(this::unknown);
  }

  private static Optional<Place> find(Pattern pattern, RuleInput file) {
    String text;
    try {
      text = file.text();
    } catch (InputException notText) {
      return Optional.empty();
    }
    Matcher found = pattern.matcher(text);
    if (!found.find()) {
      return Optional.empty();
    }
    int line = 1 + (int) text.chars().limit(found.start()).filter(c -> c == '\n').count();
    return Optional.of(new Place(file.toString(), line, found.start(1) - found.start() + 1));
  }
}
