package io.credence.cli.facts;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.cli.facts.bind.Binder;
import io.credence.cli.facts.bind.ClassProperties;
import io.credence.cli.facts.bind.FactTypes;
import io.credence.cli.facts.bind.Property;
import io.credence.cli.facts.bind.UncertainRow;
import io.credence.cli.facts.csv.CsvTable;
import io.credence.cli.facts.json.JsonText;
import io.credence.cli.facts.scalar.BadValue;
import io.credence.cli.facts.scalar.LooseNames;
import io.credence.cli.facts.scalar.Notation;
import io.credence.cli.facts.scalar.Value;
import io.credence.cli.facts.scalar.Value.Field;
import io.credence.cli.facts.scalar.Value.Fields;
import io.credence.cli.facts.scalar.Value.Items;
import io.credence.cli.facts.scalar.Value.Kind;
import io.credence.cli.facts.scalar.Value.Scalar;
import io.credence.cli.facts.scalar.Value.Spot;
import io.credence.cli.input.Inputs;
import io.credence.drools.UncertainFact;
import java.lang.reflect.Type;
import java.nio.file.Path;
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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;

/** Collects the facts and the globals for one session, from files and from the command line. */
public final class FactReader {
  private static final String GLOBALS = "globals";
  private static final Spot NOWHERE = new Spot(0, 0, 0);

  /** An object to insert, with the id of the entry point that it is for. */
  public record Fact(Object object, String entryPoint) {}

  /** Facts of one type, still to be bound. */
  private record Batch(Class<?> type, List<? extends Value> rows) {}

  private final FactTypes types;
  private final Notation notation;
  private final Inputs inputs;
  private final Consumer<String> warnings;
  private final List<Fact> facts = new ArrayList<>();
  private final Map<String, @Nullable Object> globals = new LinkedHashMap<>();
  private final Map<Object, Place> keyed = new HashMap<>();
  private final Set<Class<?>> repeated = new HashSet<>();

  /** A reader of facts for these rules. Each warning is a line that starts with its place. */
  public FactReader(KieBase rules, Notation notation, Inputs inputs, Consumer<String> warnings) {
    this(new FactTypes(rules), notation, inputs, warnings);
  }

  private FactReader(FactTypes types, Notation notation, Inputs inputs, Consumer<String> warnings) {
    this.types = types;
    this.notation = notation;
    this.inputs = inputs;
    this.warnings = warnings;
  }

  /** A reader like this one that has read nothing, without looking through the rules again. */
  public FactReader another() {
    return new FactReader(types, notation, inputs, warnings);
  }

  /** The facts read so far, in the order of their files. */
  public List<Fact> facts() {
    return List.copyOf(facts);
  }

  /** The globals set so far. A list, set or map that is not set starts empty, with a warning. */
  public Map<String, @Nullable Object> globals() {
    Map<String, @Nullable Object> all = new LinkedHashMap<>(globals);
    types
        .globals()
        .forEach(
            (name, type) -> {
              Optional<Object> empty = emptyValue(type);
              if (empty.isPresent() && !all.containsKey(name)) {
                all.put(name, empty.get());
                warnings.accept(
                    "credence: warning: the global %s is not set, so it starts empty."
                        .formatted(name));
              }
            });
    return all;
  }

  /**
   * Reads a file: as CSV if its name ends in .csv, .tsv or .txt, and otherwise as JSON.
   *
   * @throws InputException at the first fault
   */
  public void read(Path file) {
    String name = String.valueOf(file.getFileName());
    String stem = name.replaceFirst("\\.[^.]*$", "");
    if (!name.matches("(?i).*\\.json") && notation.skipsWhole().test(stem)) {
      return;
    } else if (name.matches("(?i).*\\.(csv|tsv|txt)")) {
      readCsv(file, stem);
    } else {
      readJson(file, stem, name.matches("(?i).*\\.(jsonl|ndjson)"));
    }
  }

  /**
   * Sets a global from text, which is read like a CSV cell.
   *
   * @throws InputException if the rules have no such global, or the text does not fit its type
   */
  public void setGlobal(String name, String text) {
    Binder binder = new Binder("--global", '\t', types, notation, warnings);
    setGlobal(new Field(name, new Scalar(text, Kind.CELL, NOWHERE), NOWHERE), binder);
  }

  private void setGlobal(Field global, Binder binder) {
    Type type = types.globals().get(global.name());
    if (type == null && notation.skipsWhole().test(global.name())) {
      return;
    } else if (type == null) {
      throw new InputException(
          binder.place(global.spot()),
          "the rules have no global %s. %s"
              .formatted(
                  BadValue.quoted(global.name()),
                  LooseNames.remedy(global.name(), types.globals().keySet())));
    }
    binder.survey(global.value(), type, global.name());
    globals.put(global.name(), binder.bind(global.value(), type, global.name()));
  }

  private void readCsv(Path file, String stem) {
    Class<?> type = at(Place.of(file.toString()), () -> types.ofTable(stem));
    CsvTable table = CsvTable.read(file, inputs, name -> isColumn(type, name), warnings);
    Binder binder = new Binder(table.file(), table.separator(), types, notation, warnings);
    CsvTable.Row header = table.header();
    if (header.cells().isEmpty()) {
      throw new InputException(
          Place.of(table.file()),
          "the file is empty. Start it with a header: "
              + String.join(",", ClassProperties.of(type).names()));
    }
    List<Spot> heads = new ArrayList<>();
    for (int column = 1; column <= header.cells().size(); column++) {
      heads.add(new Spot(header.line(), column, header.number()));
    }
    binder.refuseUnknown(
        fields(header, heads, header).fields(), name -> isColumn(type, name), type);
    List<Fields> rows = table.rows().stream().map(row -> fields(header, heads, row)).toList();
    add(List.of(new Batch(type, rows)), binder);
  }

  private boolean isColumn(Class<?> type, String name) {
    return ClassProperties.of(type).slot(name.replaceFirst("\\..*", "")).isPresent()
        || UncertainRow.isExtra(type, name)
        || notation.names(name);
  }

  private static Fields fields(CsvTable.Row header, List<Spot> heads, CsvTable.Row row) {
    List<Field> fields = new ArrayList<>(heads.size());
    for (int i = 0; i < heads.size(); i++) {
      if (!header.cells().get(i).isEmpty()) {
        Spot spot = new Spot(row.line(), i + 1, row.number());
        Scalar cell = new Scalar(withoutTextFormula(row.cells().get(i)), Kind.CELL, spot);
        fields.add(new Field(header.cells().get(i), cell, heads.get(i)));
      }
    }
    return new Fields(fields, new Spot(row.line(), 1, row.number()));
  }

  /** Exports write {@code ="007"} to stop a spreadsheet from dropping the zeros. */
  static String withoutTextFormula(String cell) {
    boolean wrapped = cell.startsWith("=\"") && cell.indexOf('"', 2) == cell.length() - 1;
    return wrapped ? cell.substring(2, cell.length() - 1) : cell;
  }

  private void readJson(Path file, String stem, boolean lines) {
    List<Value> values = JsonText.parse(file.toString(), inputs.text(file));
    Binder binder = new Binder(file.toString(), '\t', types, notation, warnings);
    if (values.size() == 1 && values.get(0) instanceof Items list) {
      if (!notation.skipsWhole().test(stem)) {
        add(List.of(new Batch(typeOfFile(file, stem), list.items())), binder);
      }
    } else if (lines) {
      add(List.of(new Batch(typeOfFile(file, stem), values)), binder);
    } else if (values.size() == 1 && values.get(0) instanceof Fields byType) {
      add(batches(byType, binder), binder);
    } else {
      Spot spot =
          values.isEmpty() ? new Spot(1, 1, 0) : values.get(Math.min(1, values.size() - 1)).spot();
      throw new InputException(
          binder.place(spot),
          "a fact file is one object that lists the facts of each type. Write it like {\"Card\": [{\"id\": 1}]}.");
    }
  }

  private List<Batch> batches(Fields byType, Binder binder) {
    List<Batch> batches = new ArrayList<>();
    for (Field field : byType.fields()) {
      if (field.name().equals(GLOBALS) && field.value() instanceof Fields values) {
        values.fields().forEach(global -> setGlobal(global, binder));
      } else if (!notation.skipsWhole().test(field.name())) {
        Class<?> type = at(binder.place(field.spot()), () -> types.named(field.name()));
        Value value = field.value();
        batches.add(new Batch(type, value instanceof Items list ? list.items() : List.of(value)));
      }
    }
    return batches;
  }

  private void add(List<Batch> batches, Binder binder) {
    for (Batch batch : batches) {
      batch.rows().forEach(row -> binder.survey(row, batch.type(), batch.type().getSimpleName()));
    }
    batches.forEach(batch -> add(batch, binder));
  }

  private void add(Batch batch, Binder binder) {
    Class<?> type = batch.type();
    String name = type.getSimpleName();
    boolean hasKey = types.hasKey(type);
    String entryPoint = at(binder.place(NOWHERE), () -> types.entryPoint(type));
    for (Value row : batch.rows()) {
      if (FactTypes.isPlain(type)) {
        Object value = binder.bind(row, type, name);
        if (value == null) {
          throw binder.error(row.spot(), name, "null is no fact. Remove it.");
        }
        facts.add(new Fact(value, entryPoint));
      } else if (!(row instanceof Fields fields)) {
        throw binder.error(
            row.spot(),
            name,
            "a fact is an object in { }. Give it the fields "
                + ClassProperties.of(type).names()
                + ".");
      } else if (UncertainFact.class.isAssignableFrom(type)) {
        UncertainRow.bind(fields, type, binder)
            .forEach(fact -> facts.add(new Fact(fact, FactTypes.DEFAULT_ENTRY_POINT)));
      } else {
        Object fact = Objects.requireNonNull(binder.bind(row, type, name));
        boolean subtype = fact.getClass() != type;
        facts.add(
            new Fact(
                fact,
                subtype
                    ? at(binder.place(row.spot()), () -> types.entryPoint(fact.getClass()))
                    : entryPoint));
        if (hasKey) {
          warnIfRepeated(fact, binder.place(row.spot()));
        }
      }
    }
  }

  /** Each copy of a fact would be a match of its own, and so would raise the probabilities. */
  private void warnIfRepeated(Object fact, Place place) {
    Place first = keyed.putIfAbsent(fact, place);
    if (first != null && repeated.add(fact.getClass())) {
      warnings.accept(
          "%s: warning: this %s has the same key as the one at %s. Both count; remove one if it is a copy."
              .formatted(place, fact.getClass().getSimpleName(), first));
    }
  }

  private Class<?> typeOfFile(Path file, String stem) {
    return at(Place.of(file.toString()), () -> types.ofFile(stem));
  }

  private static Optional<Object> emptyValue(Type type) {
    Class<?> raw = Property.raw(type);
    if (!Collection.class.isAssignableFrom(raw) && raw != Map.class) {
      return Optional.empty();
    }
    return List.<Object>of(new ArrayList<>(), new LinkedHashSet<>(), new LinkedHashMap<>()).stream()
        .filter(raw::isInstance)
        .findFirst();
  }

  private static <T> T at(Place place, Supplier<T> step) {
    try {
      return step.get();
    } catch (BadValue e) {
      throw new InputException(place, e.reason());
    }
  }
}
