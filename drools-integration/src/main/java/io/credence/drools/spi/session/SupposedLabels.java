package io.credence.drools.spi.session;

import io.credence.aproblog.spi.ground.Gloss;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.beta.Label;
import io.credence.drools.internal.encoding.GivenValue;
import io.credence.drools.spi.fact.FactText;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Other values for a session's labels, by name. A rule whose label reads data has an unknown for
 * each fact that it reads. A value for it is as if it were written in the rule: one for them all.
 */
public final class SupposedLabels {
  private SupposedLabels() {}

  /**
   * The session's scenario with these values.
   *
   * @throws IllegalArgumentException if a name means no label, or a value is bad
   */
  public static Scenario in(SessionProgram live, Map<String, String> texts) {
    Map<String, String> constant = new LinkedHashMap<>();
    Map<Unknown, Unknown> replaced = new HashMap<>();
    texts.forEach(
        (name, text) -> {
          try {
            live.supposedLabels(Map.of(name, text));
            constant.put(name, text);
          } catch (IllegalArgumentException refused) {
            List<Rule> rules =
                live.program().rules().stream()
                    .filter(rule -> isLabelledBy(rule, name.strip()))
                    .toList();
            if (rules.stream().map(Rule::origin).distinct().count() != 1) {
              throw refused;
            }
            replace(rules, text, replaced);
          }
        });
    return live.scenario().withLabels(live.supposedLabels(constant)).withUnknowns(replaced);
  }

  private static boolean isLabelledBy(Rule rule, String name) {
    Unknown unknown = rule.unknown();
    return unknown != null
        && unknown.origin().name().equals(name)
        && Gloss.roleOf(rule.heads()[0]) != Gloss.Role.REPORTED;
  }

  private static void replace(List<Rule> rules, String text, Map<Unknown, Unknown> into) {
    Origin origin = rules.get(0).origin();
    Label written =
        rules.stream()
            .map(Rule::unknown)
            .filter(each -> each != null && each.fault() == null)
            .map(Unknown::label)
            .findFirst()
            .orElse(null);
    String name = FactText.quote(origin.name());
    Label label = GivenValue.read(name, "the LabelValue", Set.of(text), written);
    Unknown one = new Unknown(origin.name(), origin, label);
    for (Rule rule : rules) {
      if (rule.heads().length != label.outcomes()) {
        throw new IllegalArgumentException(
            "%s has a match with %s head(s), but the value is for %s. Change the facts that it reads instead."
                .formatted(name, rule.heads().length, label.outcomes()));
      }
      into.put(Objects.requireNonNull(rule.unknown()), one);
    }
  }
}
