package io.credence.drools.internal.program;

import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.drools.Evidence;
import io.credence.drools.UncertainFact;
import io.credence.drools.spi.fact.FactText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.Match;

/** What one match has put into the ground program. It is the {@link Rule#match()} of its rules. */
public final class MatchGrounding {
  final Match match;

  /** Null for evidence, and while the uncertain conditions cannot hold. */
  @Nullable Rule rule;

  /** Its observation, if it has just one: most evidence then needs no parts of its own. */
  private @Nullable Observation only;

  private Parts parts = Parts.NONE;

  /**
   * The rest. Most matches have only an unknown, and share one such record with its other users.
   *
   * @param shared the unknown that the rule shares
   * @param heads the heads as the consequence made them; kept only if they hold domain objects
   */
  record Parts(
      Unknowns.@Nullable Shared shared,
      List<Rule> auxiliary,
      List<Observation> observations,
      List<UncertainFact> heads) {
    static final Parts NONE = only(null);

    static Parts only(Unknowns.@Nullable Shared shared) {
      return new Parts(shared, List.of(), List.of(), List.of());
    }
  }

  MatchGrounding(Match match) {
    this.match = match;
  }

  /** What the match has said, if anything. */
  static @Nullable MatchGrounding of(Match match) {
    // Drools gives each tuple a slot for its node's use, and the last node of a rule needs none.
    Object slot = ((RuleTerminalNodeLeftTuple) match).getContextObject();
    if (slot instanceof MatchedRule resting) {
      MatchGrounding grounding = begin(match);
      grounding.rule = resting;
      grounding.parts = resting.parts;
      return grounding;
    }
    return slot instanceof MatchGrounding grounding ? grounding : null;
  }

  /** Gives the match an empty grounding. */
  static MatchGrounding begin(Match match) {
    MatchGrounding grounding = new MatchGrounding(match);
    grounding.putInSlot(grounding);
    return grounding;
  }

  /** Leaves the rule in this object's place, if nothing else refers to this. */
  void rest() {
    if (rule instanceof MatchedRule own && isPlain(auxiliary(), observations(), heads())) {
      own.parts = parts;
      putInSlot(own);
    }
  }

  /** Leaves the match with no grounding. */
  void end() {
    putInSlot(null);
  }

  private void putInSlot(@Nullable Object value) {
    ((RuleTerminalNodeLeftTuple) match).setContextObject(value);
  }

  private static boolean isPlain(List<?> auxiliary, List<?> observations, List<?> heads) {
    return auxiliary.isEmpty() && observations.isEmpty() && heads.isEmpty();
  }

  Unknowns.@Nullable Shared shared() {
    return parts.shared;
  }

  List<Rule> auxiliary() {
    return parts.auxiliary;
  }

  List<Observation> observations() {
    return only == null ? parts.observations : List.of(only);
  }

  List<UncertainFact> heads() {
    return parts.heads;
  }

  void setShared(Unknowns.@Nullable Shared shared) {
    set(shared, auxiliary(), observations(), heads());
  }

  void setAuxiliary(List<Rule> auxiliary) {
    set(shared(), auxiliary, observations(), heads());
  }

  void setObservations(List<Observation> observations) {
    set(shared(), auxiliary(), observations, heads());
  }

  void setHeads(List<UncertainFact> heads) {
    set(shared(), auxiliary(), observations(), heads);
  }

  private void set(
      Unknowns.@Nullable Shared shared,
      List<Rule> auxiliary,
      List<Observation> observations,
      List<UncertainFact> heads) {
    only = observations.size() == 1 ? observations.get(0) : null;
    List<Observation> several = only == null ? observations : List.of();
    if (isPlain(auxiliary, several, heads)) {
      parts = shared == null ? Parts.NONE : shared.alone;
    } else {
      parts = new Parts(shared, auxiliary, several, heads);
    }
  }

  /** The ordinary facts that matched, in the order of their patterns. */
  @Override
  public String toString() {
    return facts(MatchGrounding::text);
  }

  /** The same for a match that has said nothing, and whose facts may be ill-formed. */
  public static String factsOf(Match match) {
    return new MatchGrounding(match).facts(FactText::of);
  }

  /** The same, each in the words that {@code text} gives. */
  String facts(Function<Object, String> text) {
    List<Object> objects = new ArrayList<>(match.getObjects());
    objects.removeIf(
        object -> object != null && object.getClass().getName().endsWith(".InitialFactImpl"));
    if (!objects.isEmpty() && !(objects.get(0) instanceof Scaffolding.First)) {
      Collections.reverse(objects);
    }
    return objects.stream()
        .filter(MatchGrounding::isOrdinary)
        .map(text)
        .collect(Collectors.joining(", "));
  }

  /** Evidence shows what it says, and not the fields that it leaves empty. */
  private static String text(Object fact) {
    if (!(fact instanceof Evidence seen)) {
      return FactText.of(fact);
    }
    Double ifTrue = seen.getIfTrue();
    Double ifFalse = seen.getIfFalse();
    Object said =
        ifTrue == null && ifFalse == null
            ? seen.getValue()
            : "likelihood( " + ifTrue + ", " + ifFalse + " )";
    return "Evidence(" + FactText.atom(seen.getFact()) + "," + said + ")";
  }

  private static boolean isOrdinary(@Nullable Object object) {
    return !(object == null
        || object instanceof Scaffolding
        || object instanceof UncertainFact
        || object instanceof Object[]);
  }
}
