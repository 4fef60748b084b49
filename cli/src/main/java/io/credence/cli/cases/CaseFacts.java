package io.credence.cli.cases;

import io.credence.aproblog.InputException;
import io.credence.cli.facts.FactColumns;
import io.credence.cli.facts.FactReader;
import io.credence.cli.facts.bind.FactTypes;
import io.credence.cli.facts.csv.CsvTable;
import io.credence.cli.facts.csv.CsvTable.Row;
import io.credence.cli.facts.scalar.LooseNames;
import io.credence.cli.facts.scalar.Notation;
import io.credence.cli.input.Inputs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.kie.api.KieBase;

/**
 * The ordinary facts of each case: from its own columns, from the file that it names, from its rows
 * in files with a "case" column, and from the files that all cases share.
 */
public final class CaseFacts {

  /** One fact of a case: a row, and the columns of it that hold the fact. */
  private record Cells(FactColumns columns, Row row) {}

  private final KieBase rules;
  private final CaseTable cases;
  private final FactReader blank;
  private final Notation notation;
  private final Consumer<String> warnings;
  private final List<Path> shared = new ArrayList<>();
  private final List<FactColumns> ownColumns = new ArrayList<>();
  private final Map<String, List<Cells>> byCase = new HashMap<>();

  /**
   * Sorts the fact files into shared ones and those with a "case" column.
   *
   * @throws InputException if a column names no type, or a fact names no case
   */
  public CaseFacts(
      KieBase rules,
      CaseTable cases,
      List<Path> files,
      Notation notation,
      Inputs inputs,
      Consumer<String> warnings) {
    this.rules = rules;
    this.cases = cases;
    this.notation = notation;
    this.warnings = warnings;
    blank = new FactReader(rules, notation, inputs, warnings);
    PlainColumns.sort(cases, new FactTypes(rules), notation.skipsUnknown());
    cases.fields.forEach(
        (fact, fields) ->
            ownColumns.add(columns(fact.replaceFirst("#.*", ""), cases.table, fields)));
    for (Path file : files) {
      if (notation.skipsWhole().test(stemOf(file))
          || !file.toString().matches("(?is).*\\.(csv|tsv|txt)")
          || !readByCase(file, inputs)) {
        shared.add(file);
      }
    }
  }

  /** Whether the cases can differ in their facts. */
  public boolean vary() {
    return !ownColumns.isEmpty() || !byCase.isEmpty() || cases.namesFactFiles();
  }

  /** The cases' numbers, in groups that have equal facts and so can share a session. */
  public List<List<Integer>> groups() {
    Map<List<Object>, List<Integer>> groups = new LinkedHashMap<>();
    int number = 0;
    for (Row row : cases.rows()) {
      List<Object> key = new ArrayList<>(List.of(cases.factFileOf(row)));
      for (Cells cells : cellsOf(row)) {
        key.add(cells.columns);
        key.add(cells.columns.cells(cells.row));
      }
      groups.computeIfAbsent(key, absent -> new ArrayList<>()).add(number++);
    }
    return List.copyOf(groups.values());
  }

  /** A new reader that has read the shared files. Rules may change facts, so none is used twice. */
  public FactReader shared() {
    FactReader reader = blank.another();
    shared.forEach(reader::read);
    return reader;
  }

  /** All the facts of a case, given a {@link #shared()} reader for it. */
  public List<FactReader.Fact> of(Row row, FactReader reader) {
    cases.factFileOf(row).ifPresent(reader::read);
    List<FactReader.Fact> facts = new ArrayList<>(reader.facts());
    cellsOf(row).forEach(cells -> facts.addAll(cells.columns.facts(cells.row)));
    return facts;
  }

  private List<Cells> cellsOf(Row row) {
    List<Cells> found = new ArrayList<>();
    for (FactColumns columns : ownColumns) {
      if (!columns.cells(row).stream().allMatch(String::isBlank)) {
        found.add(new Cells(columns, row));
      }
    }
    cases.nameOf(row).ifPresent(name -> found.addAll(byCase.getOrDefault(name, List.of())));
    return found;
  }

  /** Files each row under its case; false if the file has no column for that. */
  private boolean readByCase(Path file, Inputs inputs) {
    CsvTable table = CsvTable.read(file, inputs, CaseFacts::isCase, text -> {});
    List<String> names = table.header().cells();
    int key = IntStream.range(0, names.size()).filter(i -> isCase(names.get(i))).min().orElse(-1);
    if (key < 0) {
      return false;
    }
    if (byCase.isEmpty()) {
      listCases(table, key);
    }
    Map<Integer, String> fields = new LinkedHashMap<>();
    for (int column = 0; column < names.size(); column++) {
      if (column != key && !names.get(column).isEmpty()) {
        fields.put(column, names.get(column));
      }
    }
    FactColumns columns = columns(stemOf(file), table, fields);
    for (Row row : table.rows()) {
      List<Cells> own = byCase.get(row.cells().get(key).strip());
      if (own == null) {
        throw table.error(
            row, key, cases.table.file() + " has no such case. Add it there, or remove this row.");
      }
      own.add(new Cells(columns, row));
    }
    return true;
  }

  private void listCases(CsvTable facts, int key) {
    for (Row row : cases.table.rows()) {
      Optional<String> name = cases.nameOf(row);
      if (name.isEmpty()) {
        throw facts.error(
            facts.header(),
            key,
            cases.table.file() + " does not name its cases. Add this column to it.");
      } else if (byCase.put(name.get(), new ArrayList<>()) != null) {
        throw new InputException(
            cases.place(row),
            "row %s: an earlier case is called \"%s\" too. Give each a name of its own."
                .formatted(row.number(), name.get()));
      }
    }
  }

  private FactColumns columns(String type, CsvTable table, Map<Integer, String> fields) {
    return new FactColumns(rules, type, table, fields, notation, warnings);
  }

  private static String stemOf(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
  }

  private static boolean isCase(String column) {
    return LooseNames.key(column).equals(CaseTable.CASE);
  }
}
