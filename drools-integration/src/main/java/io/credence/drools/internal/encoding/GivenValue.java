package io.credence.drools.internal.encoding;

import io.credence.aproblog.spi.ground.Quantities;
import io.credence.beta.Beta;
import io.credence.beta.Label;
import io.credence.beta.spi.Quantity;
import io.credence.drools.spi.fact.FactText;
import io.credence.drools.spi.fact.LabelWording;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks the text that gives a label another value, and words what is wrong with it. */
public final class GivenValue {
  private GivenValue() {}

  /**
   * The label that these texts all say, in place of the written one.
   *
   * @param name the label's, in quotes
   * @param giver what the texts come from, such as "the LabelValue"
   * @param written null to check the texts alone
   * @throws IllegalArgumentException with the cause and the remedy, if they give a bad one
   */
  public static Label read(String name, String giver, Set<String> texts, @Nullable Label written) {
    Set<Label> labels = new HashSet<>();
    for (String text : texts) {
      Optional<Label> label;
      try {
        label = LabelWording.read(text, written);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "%s for %s is %s, which is out of range: %s. Correct the numbers."
                .formatted(
                    giver,
                    name,
                    FactText.quote(text),
                    String.valueOf(e.getMessage()).replaceFirst("\\.$", "")),
            e);
      }
      if (label.isEmpty()) {
        throw new IllegalArgumentException(
            "%s for %s is %s, which is no label. Write observed 8 of 10, beta( 9, 3 ), 0.75, odds( 2 to 8 ) or the like."
                .formatted(giver, name, FactText.quote(text)));
      }
      labels.add(label.get());
    }
    if (labels.size() > 1) {
      throw new IllegalArgumentException(
          "LabelValue facts give %s different values: %s. Delete all but one."
              .formatted(name, String.join(" and ", texts)));
    }
    Label label = labels.iterator().next();
    return written == null ? label : fitted(name, giver.replace("the ", "its "), label, written);
  }

  private static Label fitted(String name, String giver, Label label, Label written) {
    Quantity.Kind kind = Quantities.kindOf(written);
    String example =
        switch (kind) {
          case RATIO -> "odds, such as odds( 2 to 8 )";
          case RATE -> "a rate, such as observed 3 in 20000";
          case SHARE ->
              written.outcomes() == 1
                  ? "a label such as observed 8 of 10"
                  : "weights( … ) or probabilities( … ), with a number for each head";
        };
    if (Quantities.kindOf(label) != kind) {
      throw new IllegalArgumentException(
          "%s has one kind of label, but %s is another. Give %s.".formatted(name, giver, example));
    } else if (label.outcomes() != written.outcomes()) {
      throw new IllegalArgumentException(
          "%s has %s head(s), but %s is for %s. Give %s."
              .formatted(name, written.outcomes(), giver, label.outcomes(), example));
    }
    return label.isFixed() || label.outcomes() > 1 || kind != Quantity.Kind.SHARE
        ? label
        : Label.of(Beta.of(label.alpha(0), label.alpha(1)), written.baseRate(0))
            .withFormula(label.formula());
  }
}
