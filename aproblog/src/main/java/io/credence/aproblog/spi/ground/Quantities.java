package io.credence.aproblog.spi.ground;

import io.credence.aproblog.Place;
import io.credence.beta.Label;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.Loadings;
import io.credence.beta.spi.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Any label as its underlying unknowns, and back. Odds or a rate, as a rule or a {@code LabelValue}
 * gives them, are a label whose formula has just that one quantity.
 */
public final class Quantities {
  private Quantities() {}

  /** The label that stands for one ratio or rate. */
  public static Label label(Quantity value, double baseRate) {
    return Label.of(Formula.of(List.of(value)), baseRate);
  }

  /** Whether the label is a probability, odds or a rate. */
  public static Quantity.Kind kindOf(Label label) {
    Formula formula = label.formula();
    return formula == null ? Quantity.Kind.SHARE : formula.kind();
  }

  /** The quantities of its formula; or else its breaks, of which a fixed label has none. */
  public static List<Quantity> of(Label label) {
    Formula formula = label.formula();
    if (formula != null || label.isFixed()) {
      return formula == null ? List.of() : formula.quantities();
    }
    Quantity[] breaks = new Quantity[Math.max(1, label.outcomes() - 1)];
    double later = label.alpha(breaks.length);
    for (int i = breaks.length - 1; i >= 0; i--) {
      breaks[i] = Quantity.of(Quantity.Kind.SHARE, label.alpha(i), later);
      later += label.alpha(i);
    }
    return List.of(breaks);
  }

  /** The loadings of each of a value's quantities; none if it is independent. */
  public static List<Loadings> loadingsOf(Label label) {
    Formula formula = label.formula();
    return formula == null || formula.quantities().get(0).loadings().equals(Loadings.NONE)
        ? List.of()
        : formula.quantities().stream().map(Quantity::loadings).toList();
  }

  /**
   * The value with these loadings, one for each of its quantities. A fixed one stays as it is, and
   * so do unknown odds, which an author has put back to be learned afresh.
   *
   * @throws IllegalArgumentException if their number is wrong
   */
  public static Label correlated(Label label, List<Loadings> rows) {
    List<Quantity> own = new ArrayList<>(of(label));
    if (own.isEmpty() || own.get(0).isFixed() || own.get(0).isBlank()) {
      return label;
    } else if (own.size() != rows.size()) {
      throw new IllegalArgumentException(
          "\"correlated\" has %s row(s) of numbers, but the label needs %s. Learn the label again, or remove them."
              .formatted(rows.size(), own.size()));
    }
    for (int i = 0; i < rows.size(); i++) {
      own.set(i, own.get(i).with(rows.get(i)));
    }
    return label.withFormula(Formula.of(own));
  }

  /** The value as that of one unknown. A label without a formula needs no owner. */
  public static Label owned(Label label, Quantity.Owner owner) {
    Formula formula = label.formula();
    return formula == null ? label : label.withFormula(formula.map(each -> each.ownedBy(owner)));
  }

  /** The scorecard or rate with other values of its quantities; the same object if none differs. */
  public static Label substituted(Label label, UnaryOperator<Quantity> values) {
    Formula formula = label.formula();
    if (formula == null || formula.kind() == Quantity.Kind.SHARE) {
      return label;
    }
    Formula changed = formula.map(values);
    return changed.equals(formula) ? label : Label.of(changed, label.baseRate(0));
  }

  /** The owner for a label's unknown of this name. */
  public static Quantity.Owner owner(Origin label, String name, long key) {
    Place place = label.place();
    return new Quantity.Owner(label.name(), name, place.file(), place.line(), place.column(), key);
  }

  /** Where the quantity's label is written. */
  public static Place placeOf(Quantity quantity) {
    return new Place(quantity.owner().file(), quantity.owner().line(), quantity.owner().column());
  }
}
