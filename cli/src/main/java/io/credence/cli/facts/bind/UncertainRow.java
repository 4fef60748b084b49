package io.credence.cli.facts.bind;

import io.credence.aproblog.InputException;
import io.credence.cli.facts.scalar.BadValue;
import io.credence.cli.facts.scalar.LabelText;
import io.credence.cli.facts.scalar.LooseNames;
import io.credence.cli.facts.scalar.Value;
import io.credence.cli.facts.scalar.Value.Field;
import io.credence.cli.facts.scalar.Value.Fields;
import io.credence.drools.Evidence;
import io.credence.drools.Uncertain;
import io.credence.drools.UncertainFact;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** A fact of an uncertain type: its fields, with a label, with evidence, or with both. */
public final class UncertainRow {
  private static final String LABEL = "label";
  private static final String EVIDENCE = "evidence";

  private UncertainRow() {}

  /** Whether this field or column says how likely the fact is, rather than which fact it is. */
  public static boolean isExtra(Class<?> type, String name) {
    return is(LABEL, type, name) || is(EVIDENCE, type, name);
  }

  /** What to insert for this row. */
  public static List<Object> bind(Fields row, Class<?> type, Binder binder) {
    String typeName = type.getSimpleName();
    List<Field> own = row.fields().stream().filter(field -> !isExtra(type, field.name())).toList();
    if (own.size() == row.fields().size()) {
      throw bare(row, typeName, binder);
    }
    UncertainFact fact =
        (UncertainFact)
            Objects.requireNonNull(binder.bind(new Fields(own, row.spot()), type, typeName));
    List<Object> facts = new ArrayList<>();
    for (Field field : row.fields()) {
      if (is(EVIDENCE, type, field.name())) {
        evidence(field.value(), fact, typeName + "." + EVIDENCE, binder).ifPresent(facts::add);
      } else if (is(LABEL, type, field.name())
          && binder.bind(field.value(), String.class, typeName + "." + LABEL)
              instanceof String label
          && !label.isBlank()) {
        try {
          boolean cell =
              field.value() instanceof Value.Scalar text && text.kind() == Value.Kind.CELL;
          String plain =
              cell ? binder.scalars.withPlainCounts(typeName + "." + LABEL, label) : label;
          facts.add(Uncertain.of(fact, LabelText.parse(plain, binder.types.baseRateOf(fact))));
        } catch (BadValue e) {
          throw binder.error(field.value().spot(), typeName + "." + LABEL, e.reason());
        }
      }
    }
    if (facts.isEmpty()) {
      throw bare(row, typeName, binder);
    }
    return facts;
  }

  private static Optional<Evidence> evidence(
      Value value, UncertainFact fact, String path, Binder binder) {
    try {
      return LabelText.likelihood(value instanceof Value.Scalar scalar ? scalar.text() : "", fact)
          .or(
              () ->
                  Optional.ofNullable((Boolean) binder.bind(value, Boolean.class, path))
                      .map(seen -> Evidence.of(fact, seen)));
    } catch (BadValue e) {
      throw binder.error(value.spot(), path, e.reason());
    }
  }

  private static InputException bare(Fields row, String typeName, Binder binder) {
    return binder.error(
        row.spot(),
        typeName,
        "this type is uncertain. Add a label, such as \"observed 8 of 10\" or 0.3, or evidence, true or false.");
  }

  /** A type's own field of the same name wins; the prefix then tells the two apart. */
  private static boolean is(String extra, Class<?> type, String name) {
    String key = LooseNames.key(name);
    return UncertainFact.class.isAssignableFrom(type)
        && (key.equals(extra) || key.equals("credence" + extra))
        && ClassProperties.of(type).slot(name).isEmpty();
  }
}
