package io.credence.cli.facts.bind;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.spi.text.Spelling;
import io.credence.cli.facts.json.JsonText;
import io.credence.cli.facts.scalar.BadValue;
import io.credence.cli.facts.scalar.LooseNames;
import io.credence.cli.facts.scalar.Notation;
import io.credence.cli.facts.scalar.Scalars;
import io.credence.cli.facts.scalar.Value;
import io.credence.cli.facts.scalar.Value.Field;
import io.credence.cli.facts.scalar.Value.Fields;
import io.credence.cli.facts.scalar.Value.Items;
import io.credence.cli.facts.scalar.Value.Kind;
import io.credence.cli.facts.scalar.Value.Scalar;
import io.credence.cli.facts.scalar.Value.Spot;
import java.lang.reflect.Array;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Turns the values of one file into Java objects. The class of each object comes from the field
 * that holds it, or is one of the {@link InnerTypes} that the rules know.
 *
 * <p>jackson-databind does not do this for us. A file is read twice, first for its conventions of
 * numbers and dates; each value keeps its row and column for errors; a constructor is used even if
 * its class file has no names for the parameters; and a primitive that was left out is told from
 * one that is 0.
 */
public final class Binder {
  private final String file;
  final FactTypes types;
  private final Notation notation;
  private final Consumer<String> warnings;
  final Scalars scalars;
  private final Map<Class<?>, Creator> creators = new HashMap<>();
  private final Map<Class<?>, Map<String, Optional<Property>>> slots = new HashMap<>();
  private final Map<Property, Boolean> inputs = new HashMap<>();
  private final Set<String> warned = new HashSet<>();

  public Binder(
      String file, char separator, FactTypes types, Notation notation, Consumer<String> warnings) {
    this.file = file;
    this.types = types;
    this.notation = notation;
    this.warnings = warnings;
    this.scalars = new Scalars(notation, separator);
  }

  /** Notes how a value writes its numbers and dates. All are surveyed before any is bound. */
  public void survey(Value value, Type type, String path) {
    Class<?> raw = Property.raw(type);
    if (value instanceof Scalar scalar) {
      try {
        scalars.survey(path, scalar, raw);
      } catch (BadValue e) {
        throw error(scalar.spot(), path, e.reason());
      }
    } else if (value instanceof Items list) {
      list.items().forEach(item -> survey(item, argument(type, 0), path));
    } else if (value instanceof Fields object && !Scalars.covers(raw)) {
      InnerTypes.Typed typed = typed(object, raw, path);
      boolean users = ClassProperties.isUsers(typed.type());
      for (Field field : users ? nested(typed.fields(), typed.type()) : object.fields()) {
        if (users) {
          slot(typed.type(), field.name())
              .ifPresent(slot -> survey(field.value(), slot.type(), slot.path()));
        } else if (argument(type, 1) != Object.class) {
          survey(field.value(), argument(type, 1), path);
        }
      }
    }
  }

  private InnerTypes.Typed typed(Fields object, Class<?> field, String path) {
    try {
      return types
          .inner
          .named(object, field)
          .orElseGet(
              () ->
                  new InnerTypes.Typed(
                      field == Object.class
                          ? types
                              .inner
                              .inferred(object, reason -> warn(object.spot(), path, reason))
                              .orElse(field)
                          : field,
                      object));
    } catch (BadValue e) {
      throw error(object.spot(), path, e.reason());
    }
  }

  /** The value as a {@code type}. {@code path} names the property that it is for. */
  public @Nullable Object bind(Value value, Type type, String path) {
    Class<?> raw = Property.raw(type);
    try {
      if (value instanceof Scalar scalar) {
        return scalar(scalar, type, path);
      } else if (value instanceof Items list) {
        Optional<Scalar> date = Scalars.dateIn(list, raw);
        if (date.isPresent() || !Scalars.covers(raw)) {
          return date.isPresent() ? scalar(date.get(), type, path) : items(list, type, path);
        }
      } else if (value instanceof Fields object && !Scalars.covers(raw)) {
        InnerTypes.Typed typed = typed(object, raw, path);
        return typed.type().isAssignableFrom(LinkedHashMap.class)
            ? map(object, type, path)
            : object(typed.fields(), typed.type());
      }
      throw new BadValue(
          "this takes one %s, not a list or an object. Give one value."
              .formatted(raw.getSimpleName()));
    } catch (BadValue e) {
      throw error(value.spot(), path, e.reason());
    }
  }

  public InputException error(Spot spot, String path, String reason) {
    return new InputException(place(spot), where(spot, path) + ": " + reason);
  }

  /** Warns once for each path and reason. */
  void warn(Spot spot, String path, String reason) {
    if (warned.add(path + reason)) {
      warnings.accept("%s: warning: %s: %s".formatted(place(spot), where(spot, path), reason));
    }
  }

  public Place place(Spot spot) {
    return new Place(file, spot.line(), spot.column());
  }

  private static String where(Spot spot, String path) {
    if (spot.row() == 0) {
      return path;
    }
    String column = path.contains(".") ? ", column " + path.substring(path.indexOf('.') + 1) : "";
    return "row " + spot.row() + column;
  }

  private @Nullable Object scalar(Scalar scalar, Type type, String path) {
    Class<?> raw = Property.raw(type);
    if (scalar.kind() == Kind.CELL
        && raw != String.class
        && Scalars.covers(raw)
        && scalar.text().matches("\\[\\d+(, ?\\d+)+]")) {
      return bind(JsonText.parse(scalar), type, path);
    } else if (Scalars.covers(raw)) {
      return scalars.read(path, scalar, raw, reason -> warn(scalar.spot(), path, reason));
    } else if (raw == Object.class) {
      return Scalars.untyped(scalar);
    }
    String text = Scalars.trimmed(scalar.text());
    boolean cell = scalar.kind() == Kind.CELL;
    if (scalar.kind() == Kind.NULL || (cell && text.equalsIgnoreCase("null"))) {
      return null;
    } else if (cell && (text.startsWith("[") || text.startsWith("{"))) {
      return bind(JsonText.parse(scalar), type, path);
    } else if (isSequence(raw)) {
      if (cell && text.isEmpty()) {
        return items(new Items(List.of(), scalar.spot()), type, path);
      }
      throw new BadValue(text, "is not a list. Write one as in JSON: [\"a\", \"b\"].");
    } else if (cell && text.isEmpty()) {
      return null;
    } else if (!Map.class.isAssignableFrom(raw)) {
      creator(raw);
    }
    throw new BadValue(
        text,
        "is not a %s. Give its fields as a JSON object, or in CSV as columns named like %s.FIELD."
            .formatted(raw.getSimpleName(), path.substring(path.indexOf('.') + 1)));
  }

  private Object items(Items list, Type type, String path) {
    Class<?> raw = Property.raw(type);
    if (!isSequence(raw)) {
      throw new BadValue(
          "this takes one %s, not a list. Give it as an object in { }."
              .formatted(raw.getSimpleName()));
    }
    Type itemType = argument(type, 0);
    boolean untyped = Property.raw(itemType) == Object.class || itemType == Number.class;
    List<@Nullable Object> items = untyped ? new ByValue.ValueList() : new ArrayList<>();
    list.items()
        .forEach(
            item ->
                items.add(
                    untyped ? untypedItem(item, itemType, path) : bind(item, itemType, path)));
    if (raw.isInstance(items)) {
      return items;
    } else if (!raw.isArray()) {
      Set<@Nullable Object> set = untyped ? new ByValue.ValueSet() : new LinkedHashSet<>();
      set.addAll(items);
      return set;
    }
    Object array = Array.newInstance(raw.getComponentType(), items.size());
    for (int i = 0; i < items.size(); i++) {
      Array.set(array, i, items.get(i));
    }
    return array;
  }

  /** A number takes the class that the rules match in lists, if it is one of those. */
  private @Nullable Object untypedItem(Value item, Type type, String path) {
    if (item instanceof Scalar number && number.kind() == Kind.NUMBER) {
      Class<?> matched =
          types.inner.ofNumber(reason -> warn(item.spot(), path, reason)).orElse(Number.class);
      try {
        return scalar(number, matched, path);
      } catch (BadValue isNoneOfThose) {
        return bind(item, type, path);
      }
    }
    return bind(item, type, path);
  }

  private Object map(Fields object, Type type, String path) {
    boolean untypedKeys = Property.raw(argument(type, 0)) == Object.class;
    Map<@Nullable Object, @Nullable Object> map =
        untypedKeys ? new ByValue.ValueMap() : new LinkedHashMap<>();
    for (Field field : object.fields()) {
      Object key =
          bind(new Scalar(field.name(), Kind.STRING, field.spot()), argument(type, 0), path);
      if (map.containsKey(key)) {
        throw error(field.spot(), path, "the key %s stands twice. Remove one.".formatted(key));
      }
      // The objects inside a map of no declared values are maps too.
      boolean inner =
          field.value() instanceof Fields && Property.raw(argument(type, 1)) == Object.class;
      map.put(key, bind(field.value(), inner ? Map.class : argument(type, 1), path));
    }
    return map;
  }

  private Object object(Fields object, Class<?> type) {
    Map<String, @Nullable Object> values = new HashMap<>();
    List<Field> fields = ClassProperties.isUsers(type) ? nested(object, type) : List.of();
    if (Modifier.isAbstract(type.getModifiers())
        || fields.stream()
            .anyMatch(
                field -> slot(type, field.name()).isEmpty() && !notation.skips(field.name()))) {
      List<Class<?>> fitting = types.inner.fitting(object, type);
      if (!fitting.isEmpty()) {
        throw new BadValue(
            "these are the fields of a subtype of %s. Name it in a member, as in \"@type\": \"%s\"."
                .formatted(type.getSimpleName(), fitting.get(0).getSimpleName()));
      }
    }
    Creator creator = creator(type);
    refuseUnknown(fields, name -> slot(type, name).isPresent(), type);
    for (Field field : fields) {
      Property slot = slot(type, field.name()).orElse(null);
      if (slot != null && values.containsKey(slot.name())) {
        throw error(field.spot(), slot.path(), "this field is given twice. Remove one.");
      } else if (slot != null) {
        values.put(slot.name(), bind(field.value(), slot.type(), slot.path()));
      }
    }
    List<Property> missing =
        ClassProperties.of(type).slots().stream()
            .filter(slot -> !values.containsKey(slot.name()))
            .toList();
    for (Property slot : missing) {
      if (slot.raw().isPrimitive() && creator.takes(slot)) {
        throw missing(slot, type);
      } else if (!slot.raw().isPrimitive() && types.isDeclaredWithoutDefault(type, slot)) {
        // Drools would start a Double at 0, and a Boolean at false.
        values.put(slot.name(), null);
      }
    }
    Object made = creator.create(values);
    missing.forEach(slot -> checkLeftOut(slot, made, object.spot()));
    return made;
  }

  /** A field may be left out if its class gives it a value. Java's own 0 or false is not one. */
  private void checkLeftOut(Property slot, Object made, Spot spot) {
    Class<?> type = made.getClass();
    Object value = slot.get(made);
    Object unset = Array.get(Array.newInstance(slot.raw(), 1), 0);
    if (!inputs.computeIfAbsent(slot, Property::isInput)
        || !Objects.equals(value, unset)
        || types.hasDefault(type, slot.name())) {
      return;
    }
    // A Java class cannot show that false is meant, and such flags are often the rules' to set.
    if (slot.raw().isPrimitive() && (types.isDeclared(type) || slot.raw() != boolean.class)) {
      throw missing(slot, type);
    }
    warn(spot, type.getSimpleName(), "%s is not given, so it is %s.".formatted(slot.name(), value));
  }

  private BadValue missing(Property slot, Class<?> type) {
    String example = slot.raw() == boolean.class ? "false" : "0";
    String orElse =
        types.isDeclared(type)
            ? ", or declare a default: %s : %s = %s".formatted(slot.name(), slot.raw(), example)
            : "";
    return new BadValue(
        "the field %s is missing. Give it a value%s.".formatted(slot.name(), orElse));
  }

  /** Names, in one error, all the fields that are neither known nor to be skipped. */
  public void refuseUnknown(List<Field> fields, Predicate<String> isKnown, Class<?> type) {
    List<Field> unknown =
        fields.stream()
            .filter(field -> !isKnown.test(field.name()) && !notation.skips(field.name()))
            .toList();
    if (unknown.isEmpty()) {
      return;
    }
    List<String> known = ClassProperties.of(type).names();
    List<String> names = unknown.stream().map(Field::name).distinct().toList();
    String first = BadValue.quoted(names.get(0));
    String reason =
        names.size() == 1
            ? "field %s. %s To leave it out, add --skip-field %s."
                .formatted(first, LooseNames.remedy(names.get(0), known), first)
            : "fields %s. Rename them, or leave them all out with --skip-unknown-fields."
                .formatted(
                    names.stream()
                        .map(name -> withNearest(name, known))
                        .collect(Collectors.joining(", ")));
    Spot spot = unknown.get(0).spot();
    String cell = spot.row() == 0 ? "" : "row %s, column %s: ".formatted(spot.row(), spot.column());
    throw new InputException(place(spot), cell + type.getSimpleName() + " has no " + reason);
  }

  private static String withNearest(String name, List<String> known) {
    return BadValue.quoted(name)
        + Spelling.nearest(name, known).map(" (did you mean %s?)"::formatted).orElse("");
  }

  /** The fields, with those named like {@code holder.name} gathered into one object. */
  private List<Field> nested(Fields object, Class<?> type) {
    List<Field> fields = new ArrayList<>();
    Map<String, List<Field>> inner = new LinkedHashMap<>();
    for (Field field : object.fields()) {
      int dot = field.name().indexOf('.');
      Optional<Property> outer =
          dot < 0 ? Optional.empty() : slot(type, field.name().substring(0, dot));
      if (outer.isEmpty()) {
        fields.add(field);
      } else {
        inner
            .computeIfAbsent(outer.get().name(), unused -> new ArrayList<>())
            .add(new Field(field.name().substring(dot + 1), field.value(), field.spot()));
      }
    }
    inner.forEach(
        (name, parts) -> {
          Field first = parts.get(0);
          fields.add(new Field(name, new Fields(parts, first.value().spot()), first.spot()));
        });
    return fields;
  }

  private Optional<Property> slot(Class<?> type, String name) {
    return slots
        .computeIfAbsent(type, unused -> new HashMap<>())
        .computeIfAbsent(name, ClassProperties.of(type)::slot);
  }

  private Creator creator(Class<?> type) {
    return creators.computeIfAbsent(type, Creator::of);
  }

  private static boolean isSequence(Class<?> type) {
    return type.isArray()
        || type.isAssignableFrom(ArrayList.class)
        || (Collection.class.isAssignableFrom(type) && type.isAssignableFrom(LinkedHashSet.class));
  }

  /** An array's component type, or a type argument; Object where there is none. */
  private static Type argument(Type type, int index) {
    if (type instanceof GenericArrayType array) {
      return array.getGenericComponentType();
    } else if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      return index < arguments.length ? arguments[index] : Object.class;
    }
    return Property.raw(type).isArray() ? Property.raw(type).getComponentType() : Object.class;
  }
}
