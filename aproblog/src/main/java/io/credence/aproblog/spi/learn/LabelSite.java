package io.credence.aproblog.spi.learn;

import io.credence.aproblog.Place;
import io.credence.beta.Label;
import java.util.List;
import java.util.function.Function;

/**
 * A label in the model's text.
 *
 * @param place the place of its unknowns' origin
 * @param kind whether learning can change it
 * @param edits writes a new value in its place
 */
public record LabelSite(Place place, Kind kind, Function<Label, List<Edit>> edits) {

  /** What a label is made of. */
  public enum Kind {
    /** Numbers that describe one unknown, or one for each group. */
    CONSTANT,

    /** A probability that is known exactly. */
    FIXED,
    /** An odds ratio that is known exactly. */
    FIXED_ODDS,
    /** An expression over variables, whose values are not in the model. */
    COMPUTED
  }
}
