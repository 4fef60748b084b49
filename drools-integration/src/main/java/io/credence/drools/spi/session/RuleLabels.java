package io.credence.drools.spi.session;

import io.credence.aproblog.Place;
import io.credence.aproblog.spi.learn.Edit;
import io.credence.aproblog.spi.learn.LabelSite;
import io.credence.beta.Label;
import io.credence.drools.internal.encoding.LabelForm;
import io.credence.drools.internal.translate.parse.LabelSpan;
import io.credence.drools.spi.fact.LabelWording;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Rewrites a rule's label in its own spelling, or as a Beta where it has grown too weak for that.
 */
final class RuleLabels {
  private RuleLabels() {}

  /** The site of a label, in a file that the sessions know by this name. */
  static LabelSite site(LabelSpan span, String file) {
    LabelSite.Kind kind = LabelSite.Kind.COMPUTED;
    if (span.constant()) {
      kind =
          span.form() == LabelForm.ODDS && span.arguments().size() == 1
              ? LabelSite.Kind.FIXED_ODDS
              : span.form() == LabelForm.PROBABILITY || span.form() == LabelForm.PROBABILITIES
                  ? LabelSite.Kind.FIXED
                  : LabelSite.Kind.CONSTANT;
    }
    Place place = new Place(file, span.rule().line(), span.rule().column());
    return new LabelSite(place, kind, label -> edits(span, label));
  }

  private static List<Edit> edits(LabelSpan span, Label label) {
    if (span.form() == LabelForm.ODDS || span.form() == LabelForm.RATE) {
      return List.of(new Edit(span.whole().start(), span.whole().end(), LabelWording.value(label)));
    }
    Optional<List<String>> arguments =
        switch (span.form()) {
          case OBSERVED -> Edit.observations(label).map(RuleLabels::successesAndTrials);
          case OPINION -> Edit.opinion(label);
          case PROBABILITY -> Optional.empty();
          default -> Optional.of(shapes(label));
        };
    if (arguments.isEmpty()) {
      String beta = "beta( " + String.join(", ", shapes(label)) + " )";
      return List.of(new Edit(span.whole().start(), span.whole().end(), beta));
    }
    List<Edit> edits = new ArrayList<>();
    for (int i = 0; i < arguments.get().size(); i++) {
      LabelSpan.Span old = span.arguments().get(i);
      edits.add(new Edit(old.start(), old.end(), arguments.get().get(i)));
    }
    return edits;
  }

  private static List<String> successesAndTrials(List<BigDecimal> counts) {
    return List.of(
        Edit.number(counts.get(0).doubleValue()),
        Edit.number(counts.get(0).add(counts.get(1)).doubleValue()));
  }

  private static List<String> shapes(Label label) {
    return IntStream.range(0, Math.max(2, label.outcomes()))
        .mapToObj(outcome -> Edit.number(label.alpha(outcome)))
        .toList();
  }
}
