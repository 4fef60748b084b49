package io.credence.drools.internal.program;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.spi.Quantity;
import io.credence.drools.UncertainFact;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One match of a rule whose label is odds or a rate. */
final class Sign {
  final MatchGrounding grounding;
  final Origin origin;
  final UncertainFact head;
  final boolean prevents;
  final Atom[] positive;
  final Atom[] negative;

  /** The rules that make nested conditions one atom. */
  final List<Rule> auxiliary;

  /** The label's unknown. It is in no rule: the rules have labels that are made from its value. */
  final Unknown unknown;

  final double units;
  final boolean isRate;

  @Nullable Scorecard card;

  Sign(MatchGrounding grounding, MatchDraft draft, ConditionLiterals body, Unknown unknown) {
    this.grounding = grounding;
    this.unknown = unknown;
    origin = draft.site.origin();
    head = draft.heads.get(0);
    prevents = draft.prevents;
    if (Stream.of(body.positive(), body.negative())
        .flatMap(Arrays::stream)
        .anyMatch(Atom::isAuxiliary)) {
      positive = new Atom[] {Atom.auxiliary("exists")};
      negative = Rule.NO_ATOMS;
      Rule whole = new Rule(positive, body.positive(), body.negative(), null, origin, grounding);
      auxiliary = Stream.concat(body.auxiliary().stream(), Stream.of(whole)).toList();
    } else {
      positive = body.positive();
      negative = body.negative();
      auxiliary = List.copyOf(body.auxiliary());
    }
    units = draft.units;
    isRate = Quantities.kindOf(Objects.requireNonNull(draft.label)) == Quantity.Kind.RATE;
  }

  Quantity quantity() {
    return Quantities.of(unknown.label()).get(0);
  }

  boolean isCertain() {
    return positive.length + negative.length == 0;
  }
}
