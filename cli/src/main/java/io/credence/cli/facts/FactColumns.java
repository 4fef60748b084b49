package io.credence.cli.facts;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.cli.facts.FactReader.Fact;
import io.credence.cli.facts.bind.Binder;
import io.credence.cli.facts.bind.FactTypes;
import io.credence.cli.facts.bind.UncertainRow;
import io.credence.cli.facts.csv.CsvTable;
import io.credence.cli.facts.csv.CsvTable.Row;
import io.credence.cli.facts.scalar.BadValue;
import io.credence.cli.facts.scalar.Notation;
import io.credence.cli.facts.scalar.Value.Field;
import io.credence.cli.facts.scalar.Value.Fields;
import io.credence.cli.facts.scalar.Value.Kind;
import io.credence.cli.facts.scalar.Value.Scalar;
import io.credence.cli.facts.scalar.Value.Spot;
import io.credence.drools.UncertainFact;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.kie.api.KieBase;

/** Some columns of a table that hold one fact in each row, to be made anew for each session. */
public final class FactColumns {
  private final CsvTable table;
  private final Map<Integer, String> fields;
  private final Class<?> type;
  private final String entryPoint;
  private final Binder binder;

  /**
   * Columns for the type that a fact file called {@code stem} would hold.
   *
   * @param fields the field in each column, by the column's index
   * @throws InputException if the rules have no such type
   */
  public FactColumns(
      KieBase rules,
      String stem,
      CsvTable table,
      Map<Integer, String> fields,
      Notation notation,
      Consumer<String> warnings) {
    this.table = table;
    this.fields = fields;
    FactTypes types = new FactTypes(rules);
    try {
      type = types.ofTable(stem);
      entryPoint = types.entryPoint(type);
    } catch (BadValue e) {
      String reason = e.reason().replaceFirst("^the file's name must be", "a name must give");
      throw new InputException(new Place(table.file(), table.header().line(), 1), reason);
    }
    binder = new Binder(table.file(), table.separator(), types, notation, warnings);
    table.rows().forEach(row -> binder.survey(fieldsOf(row), type, type.getSimpleName()));
  }

  /** The row's cells in these columns. Rows with equal cells hold equal facts. */
  public List<String> cells(Row row) {
    return fields.keySet().stream().map(row.cells()::get).toList();
  }

  /**
   * New objects for the row's fact.
   *
   * @throws InputException if a cell does not fit its field
   */
  public List<Fact> facts(Row row) {
    if (UncertainFact.class.isAssignableFrom(type)) {
      return UncertainRow.bind(fieldsOf(row), type, binder).stream()
          .map(fact -> new Fact(fact, FactTypes.DEFAULT_ENTRY_POINT))
          .toList();
    }
    Object fact = binder.bind(fieldsOf(row), type, type.getSimpleName());
    return List.of(new Fact(Objects.requireNonNull(fact), entryPoint));
  }

  private Fields fieldsOf(Row row) {
    Row header = table.header();
    List<Field> found = new ArrayList<>();
    fields.forEach(
        (column, name) -> {
          Spot spot = new Spot(row.line(), column + 1, row.number());
          String text = FactReader.withoutTextFormula(row.cells().get(column));
          Spot head = new Spot(header.line(), column + 1, header.number());
          found.add(new Field(name, new Scalar(text, Kind.CELL, spot), head));
        });
    return new Fields(found, new Spot(row.line(), 1, row.number()));
  }
}
