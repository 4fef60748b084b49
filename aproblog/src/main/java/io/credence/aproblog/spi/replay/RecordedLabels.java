package io.credence.aproblog.spi.replay;

import io.credence.beta.Beta;
import io.credence.beta.Dirichlet;
import io.credence.beta.Label;
import io.credence.beta.Opinion;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.Loadings;
import io.credence.beta.spi.Quantity;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Any kind of label as members of a record, and back, with every digit: they select its draws. */
final class RecordedLabels {
  private RecordedLabels() {}

  static void write(Label label, Numbering<Quantity> quantities, Members into) {
    Formula formula = label.formula();
    if (formula != null && formula.kind() != Quantity.Kind.SHARE) {
      into.with("offset", formula.offset());
      into.with("amounts", each(formula.quantities().size(), formula::amount));
    } else if (label.isFixed()) {
      into.with("probabilities", each(label.outcomes() + 1, label::mean));
    } else if (label.outcomes() == 1) {
      into.with("beta", each(2, label::alpha));
    } else {
      into.with("dirichlet", each(label.outcomes(), label::alpha));
    }
    into.with("baseRate", label.outcomes() == 1 ? label.baseRate(0) : null);
    into.with("quantities", formula == null ? null : quantities.of(formula.quantities()));
  }

  private static List<Double> each(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).boxed().toList();
  }

  static Label read(Members label, List<Quantity> all) {
    List<Quantity> own = label.someOf(all, "quantities");
    if (label.has("amounts")) {
      double[] amounts = sized(label, "amounts", Math.max(1, own.size()));
      Formula formula =
          own.get(0).kind() == Quantity.Kind.RATE
              ? Formula.within(own.get(0), amounts[0])
              : Formula.scorecard(label.number("offset"), own, amounts);
      return Label.of(formula, label.number("baseRate"));
    }
    Label plain = readPlain(label);
    return own.isEmpty() ? plain : plain.withFormula(Formula.of(own));
  }

  private static Label readPlain(Members label) {
    if (label.has("dirichlet")) {
      return Label.of(Dirichlet.of(label.numbers("dirichlet")));
    } else if (label.has("beta")) {
      double[] shapes = sized(label, "beta", 2);
      return Label.of(Beta.of(shapes[0], shapes[1]), label.number("baseRate"));
    }
    double[] chances = label.numbers("probabilities");
    if (chances.length > 2) {
      return Label.exclusive(Arrays.copyOf(chances, chances.length - 1));
    }
    chances = sized(label, "probabilities", 2);
    return Label.of(Opinion.of(chances[0], chances[1], 0, label.number("baseRate")));
  }

  private static double[] sized(Members label, String name, int size) {
    double[] numbers = label.numbers(name);
    if (numbers.length != size) {
      throw new IllegalArgumentException(
          "the label \"%s\" needs %s %s".formatted(label.text("name"), size, name));
    }
    return numbers;
  }

  static Members writeQuantity(Quantity quantity) {
    Quantity.Owner owner = quantity.owner();
    Loadings loadings = quantity.loadings();
    return new Members()
        .with("label", owner.label())
        .with("name", owner.name())
        .with("file", owner.file())
        .with("line", owner.line())
        .with("column", owner.column())
        .with("key", Long.toString(owner.key()))
        .with("kind", quantity.kind().name().toLowerCase(Locale.ROOT))
        .with("first", quantity.first())
        .with("second", quantity.second())
        .with("fit", loadings.equals(Loadings.NONE) ? null : loadings.fit())
        .with("loadings", loadings.weights());
  }

  static Quantity readQuantity(Members quantity) {
    return new Quantity(
        Quantity.Kind.valueOf(quantity.text("kind").toUpperCase(Locale.ROOT)),
        quantity.number("first"),
        quantity.number("second"),
        quantity.has("fit")
            ? new Loadings(
                quantity.text("fit"), Arrays.stream(quantity.numbers("loadings")).boxed().toList())
            : Loadings.NONE,
        new Quantity.Owner(
            quantity.text("label"),
            quantity.text("name"),
            quantity.text("file"),
            quantity.whole("line"),
            quantity.whole("column"),
            quantity.large("key")));
  }
}
