package io.credence.drools.spi.fact;

import io.credence.beta.Opinion;
import io.credence.drools.BaseRate;
import io.credence.drools.UncertainFact;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The fields of a class of facts, those of its superclasses first, and its base rate. */
public final class FactShape {
  private static final ClassValue<FactShape> SHAPES =
      new ClassValue<>() {
        @Override
        protected FactShape computeValue(Class<?> type) {
          return new FactShape(type);
        }
      };

  private final Field[] fields;
  private final int typeHash;
  private final double baseRate;
  private final boolean plain;
  private final boolean hasExact;

  private FactShape(Class<?> type) {
    fields = fieldsOf(type).stream().filter(Field::trySetAccessible).toArray(Field[]::new);
    if (UncertainFact.class.isAssignableFrom(type) && fields.length < fieldsOf(type).size()) {
      throw new IllegalArgumentException(
          "the fields of %s cannot be read. Open its package to io.credence.drools."
              .formatted(type.getName()));
    }
    KnownTypes.add(type);
    hasExact =
        UncertainFact.class.isAssignableFrom(type)
            && (Arrays.stream(fields).anyMatch(field -> field.getName().equals("exact"))
                || Arrays.stream(type.getMethods())
                    .anyMatch(method -> method.getName().matches("(is|get)Exact")));
    typeHash = type.getName().hashCode();
    plain = Arrays.stream(fields).allMatch(field -> isValue(field.getType()));
    BaseRate declared = type.getAnnotation(BaseRate.class);
    baseRate = declared == null ? Opinion.DEFAULT_BASE_RATE : declared.value();
    if (!(0 < baseRate && baseRate < 1)) {
      throw new IllegalArgumentException(
          "the @BaseRate of %s must lie above 0 and below 1, but is %s"
              .formatted(type.getName(), baseRate));
    }
  }

  /** The shape of this fact's class. */
  public static FactShape of(Object fact) {
    return SHAPES.get(fact.getClass());
  }

  /** The fields that identify an instance of this class. */
  public static List<Field> fieldsOf(Class<?> type) {
    if (type == UncertainFact.class) {
      return new ArrayList<>();
    }
    Class<?> parent = type.getSuperclass();
    List<Field> found = parent == null ? new ArrayList<>() : fieldsOf(parent);
    for (Field field : type.getDeclaredFields()) {
      if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0
          && !field.isSynthetic()) {
        found.add(field);
      }
    }
    return found;
  }

  /** Whether instances of this class never change, and stand for nothing but their value. */
  public static boolean isValue(Class<?> type) {
    return type.isPrimitive()
        || type == String.class
        || type == Boolean.class
        || type == Character.class
        || type == UUID.class
        || Enum.class.isAssignableFrom(type)
        || (Number.class.isAssignableFrom(type) && !type.getName().contains(".concurrent."))
        || type.getPackageName().equals("java.time")
        || type.getPackageName().equals(Opinion.class.getPackageName());
  }

  /** The probability of such a fact when nothing is known. */
  public double baseRate() {
    return baseRate;
  }

  /** Whether it is an uncertain type with a property called {@code exact}. */
  public boolean hasExact() {
    return hasExact;
  }

  /** The fact's field values, in order. */
  public @Nullable Object[] values(Object fact) {
    @Nullable Object[] values = new Object[fields.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = value(fact, i);
    }
    return values;
  }

  /** Whether two facts are of one class and have equal fields. */
  public boolean sameFields(Object fact, Object other) {
    if (fact.getClass() != other.getClass()) {
      return false;
    }
    for (int i = 0; i < fields.length; i++) {
      if (isInt(i)
          ? intValue(fact, i) != intValue(other, i)
          : !Objects.deepEquals(compared(fact, i), compared(other, i))) {
        return false;
      }
    }
    return true;
  }

  /** A hash that agrees with {@link #sameFields}. */
  public int hash(Object fact) {
    int hash = typeHash;
    for (int i = 0; i < fields.length; i++) {
      // A large multiplier keeps pairs of small numbers apart.
      hash = hash * 0x9E3779B1 + (isInt(i) ? intValue(fact, i) : hashOf(compared(fact, i)));
    }
    return hash;
  }

  private static int hashOf(@Nullable Object value) {
    boolean array = value != null && value.getClass().isArray();
    return array ? Arrays.deepHashCode(new Object[] {value}) : Objects.hashCode(value);
  }

  /** The commonest kind of key is read without being boxed. */
  private boolean isInt(int field) {
    return fields[field].getType() == int.class;
  }

  private int intValue(Object fact, int field) {
    try {
      return fields[field].getInt(fact);
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  /** Whether every field is of a type that {@link #isValue} accepts. */
  public boolean isPlain() {
    return plain;
  }

  public int size() {
    return fields.length;
  }

  /** As in a constraint, 1.5 and 1.50 are the same amount. */
  private @Nullable Object compared(Object fact, int field) {
    Object value = value(fact, field);
    return value instanceof BigDecimal amount ? amount.stripTrailingZeros() : value;
  }

  private @Nullable Object value(Object fact, int field) {
    try {
      return fields[field].get(fact);
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  /** Gives one fact the field values of another of its class. */
  public void copy(Object from, Object to) {
    try {
      for (Field field : fields) {
        field.set(to, field.get(from));
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }
}
