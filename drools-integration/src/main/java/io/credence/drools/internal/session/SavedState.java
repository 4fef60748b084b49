package io.credence.drools.internal.session;

import io.credence.drools.InferenceProblem;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.encoding.GeneratedNames;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kie.api.KieBase;

/**
 * What a snapshot holds besides Drools' own state. The name and fields are a stored format.
 *
 * <p>Drools stores the conclusions as it does any fact, because it remembers fired matches and
 * logical support by their handles. They are only the values that ordinary rules saw last: the
 * first firing derives them all again.
 */
public final class SavedState implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The hashes of the rules' full names, and one name for messages. */
  private final int[] rules;

  private final String oneRule;

  /** The conclusions, by whether an object in a field had changed since the last firing. */
  final List<UncertainFact> unchanged = new ArrayList<>();

  final List<UncertainFact> changed = new ArrayList<>();

  /** Those of them with an object that had left the session since then. */
  final List<UncertainFact> departed = new ArrayList<>();

  /** What still stood, though the application had deleted it. */
  final List<UncertainFact> deleted = new ArrayList<>();

  final List<InferenceProblem> deletedProblems = new ArrayList<>();

  /** Under Drools 7, the keys of fired matches that its marshaller overlooks. */
  public final List<Object[]> fired = new ArrayList<>();

  /** The session's recency when it last published. */
  long published;

  SavedState(KieBase base) {
    rules = namesIn(base).mapToInt(String::hashCode).sorted().toArray();
    oneRule = namesIn(base).sorted().findFirst().orElse("");
  }

  /** The user's own rules. */
  private static Stream<String> namesIn(KieBase base) {
    return base.getKiePackages().stream()
        .flatMap(each -> each.getRules().stream())
        .filter(rule -> GeneratedNames.shown(rule.getName()).equals(rule.getName()))
        .map(rule -> rule.getPackageName() + "." + rule.getName());
  }

  /** A later version of the same rules may take the snapshot; unrelated ones may not. */
  void checkBelongsTo(KieBase base) {
    Set<Integer> present = namesIn(base).map(String::hashCode).collect(Collectors.toSet());
    if (rules.length > 0 && Arrays.stream(rules).noneMatch(present::contains)) {
      throw new IllegalStateException(
          ("this snapshot is of a session with other rules, such as \"%s\", and this KieBase has"
                  + " none of them. Restore it with the rules that made it, or a later version.")
              .formatted(oneRule));
    }
  }
}
