package io.credence.drools.internal.runtime;

import io.credence.aproblog.Settings;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.kie.api.runtime.rule.Match;

/**
 * The translated files in a session's {@code KieBase}. Each file carries its own settings and its
 * own rules for {@code Uncertain} and {@code Evidence}, since any may be left out of a build.
 */
final class RuleFiles {
  private record RuleFile(String id, Settings settings) {}

  private final Map<Match, RuleFile> files = new IdentityHashMap<>();
  private final Map<Match, String> refusals = new IdentityHashMap<>();

  void add(Match match, String id, Settings settings) {
    files.put(match, new RuleFile(id, settings));
  }

  /** Stops the session from concluding anything for as long as this match's file is in it. */
  void refuse(Match match, String reason) {
    refusals.put(match, reason);
  }

  /** False if the match stood for no file. */
  boolean remove(Match match) {
    boolean removed = files.remove(match) != null;
    if (removed) {
      refusals.remove(match);
    }
    return removed;
  }

  /** The file whose rules for inserted facts apply: {@code current} for as long as it is there. */
  String leader(String current) {
    List<String> ids = files.values().stream().map(RuleFile::id).sorted().toList();
    return ids.isEmpty() || ids.contains(current) ? current : ids.get(0);
  }

  /** The settings that some files ask for. A file with the defaults asks for nothing. */
  Settings settings() {
    if (!refusals.isEmpty()) {
      throw new IllegalStateException(Collections.min(refusals.values()));
    }
    Collection<Settings> asked =
        files.values().stream()
            .map(RuleFile::settings)
            .filter(settings -> !settings.equals(Settings.defaults()))
            .distinct()
            .toList();
    if (asked.size() > 1) {
      throw new IllegalStateException(
          "the rule files of this KieBase were translated with different settings: %s. Translate them all with the same."
              .formatted(asked.stream().map(Settings::toString).sorted().toList()));
    }
    return asked.stream().findFirst().orElse(Settings.defaults());
  }
}
