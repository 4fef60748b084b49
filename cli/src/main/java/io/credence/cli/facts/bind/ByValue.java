package io.credence.cli.facts.bind;

import io.credence.cli.facts.scalar.Scalars;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collections for values of no declared type. JSON does not say whether 7 is an {@code int}, a
 * {@code long} or a {@code double}, and its keys are all text, so these find a number by its value.
 */
final class ByValue {
  private ByValue() {}

  /** What all numbers of one value have in common. Anything else stands for itself. */
  private static @Nullable Object key(@Nullable Object value) {
    return value instanceof Number number
            && Double.isFinite(number.doubleValue())
            && Scalars.covers(value.getClass())
        ? new BigDecimal(number.toString()).stripTrailingZeros()
        : value;
  }

  /** A list in which {@code memberOf} and {@code contains} find a number of any class. */
  static final class ValueList extends ArrayList<@Nullable Object> {
    private static final long serialVersionUID = 1L;

    @Override
    public int indexOf(@Nullable Object wanted) {
      int index = super.indexOf(wanted);
      if (index >= 0 || !(wanted instanceof Number number)) {
        return index;
      }
      for (int i = 0; i < size(); i++) {
        if (get(i) instanceof Number item
            && item.floatValue() == number.floatValue()
            && Objects.equals(key(item), key(wanted))) {
          return i;
        }
      }
      return -1;
    }
  }

  /** The same for a set. */
  static final class ValueSet extends LinkedHashSet<@Nullable Object> {
    private static final long serialVersionUID = 1L;

    @Override
    public boolean contains(@Nullable Object wanted) {
      return super.contains(wanted)
          || (wanted instanceof Number
              && key(wanted) instanceof BigDecimal exact
              && forms(exact).anyMatch(super::contains));
    }

    private static Stream<Object> forms(BigDecimal exact) {
      return Stream.<Object>of(
              exact.intValue(), exact.longValue(), exact.doubleValue(), exact.toBigInteger())
          .filter(form -> Objects.equals(key(exact), key(form)));
    }
  }

  /** A map in which the number 7 finds the key {@code "7"}. */
  static final class ValueMap extends LinkedHashMap<@Nullable Object, @Nullable Object> {
    private static final long serialVersionUID = 1L;

    @Override
    public boolean containsKey(@Nullable Object wanted) {
      return super.containsKey(asWritten(wanted));
    }

    @Override
    public @Nullable Object get(@Nullable Object wanted) {
      return super.get(asWritten(wanted));
    }

    @Override
    public @Nullable Object getOrDefault(@Nullable Object wanted, @Nullable Object otherwise) {
      return super.getOrDefault(asWritten(wanted), otherwise);
    }

    private @Nullable Object asWritten(@Nullable Object wanted) {
      return !super.containsKey(wanted) && key(wanted) instanceof BigDecimal exact
          ? exact.toPlainString()
          : wanted;
    }
  }
}
