package io.credence.cli.cases;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Learned;
import io.credence.aproblog.Place;
import io.credence.aproblog.spi.learn.BadCellException;
import io.credence.aproblog.spi.learn.Cell;
import io.credence.cli.facts.csv.CsvTable;
import io.credence.cli.facts.csv.CsvTable.Row;
import io.credence.cli.facts.scalar.BadValue;
import io.credence.cli.facts.scalar.LooseNames;
import io.credence.cli.facts.scalar.Notation;
import io.credence.cli.facts.scalar.Scalars;
import io.credence.cli.facts.scalar.TruthWords;
import io.credence.cli.facts.scalar.Value;
import io.credence.cli.input.Inputs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A file with a row for each case, and its columns sorted by what they hold. */
public final class CaseTable {
  /** The column that names a case, here and in fact files. */
  static final String CASE = "case";

  private static final String FACTS = "facts";
  private static final double MOST_SCORED = 1e8;
  private static final double MOST_LEARNED = 1e12;
  private static final Pattern NAME = Pattern.compile("[\\p{L}'][^,;|\\t(]*(\\(.*\\))?");
  private static final Pattern FIELD = Pattern.compile("([^.(]+)\\.([^(]+)");
  private static final Set<String> UNKNOWN =
      Set.of("", "?", "na", "n/a", "nan", "none", "null", "unknown");

  final CsvTable table;

  /**
   * For each fact that a row holds, such as {@code Payment#2}, the field in each of its columns.
   */
  final Map<String, Map<Integer, String>> fields = new LinkedHashMap<>();

  /** The names of the columns that are left for atoms, by their index. */
  final Map<Integer, String> atomColumns = new LinkedHashMap<>();

  private final RowRange range;
  private int caseColumn = -1;
  private int factsColumn = -1;

  /** How many times each case counts; null for once. */
  private double @Nullable [] weights;

  private CaseTable(CsvTable table, RowRange range) {
    this.range = range;
    this.table = table;
  }

  /**
   * Reads the file.
   *
   * @param withFacts whether columns may give ordinary facts, as they may for rule files
   * @param skips recognises the columns to leave out
   * @throws InputException if it is not CSV, repeats a column, or has no cases
   */
  public static CaseTable read(
      Path file,
      Inputs inputs,
      boolean withFacts,
      RowRange range,
      Predicate<String> skips,
      Consumer<String> warnings) {
    CaseTable cases =
        new CaseTable(CsvTable.read(file, inputs, CaseTable::isName, warnings), range);
    Row header = cases.table.header();
    Set<String> seen = new HashSet<>();
    for (int column = 0; column < header.cells().size(); column++) {
      String name = header.cells().get(column);
      if (name.isEmpty() || skips.test(name)) {
        continue;
      } else if (!seen.add(name)) {
        throw cases.table.error(header, column, "there are two columns of this name. Remove one.");
      }
      cases.classify(column, name, withFacts);
    }
    if (cases.table.rows().isEmpty()) {
      throw new InputException(
          Place.of(file.toString()),
          "there are no cases. Write a header with an atom in each column, and below it a row of"
              + " true, false or nothing for each case.");
    } else if (cases.rows().isEmpty()) {
      throw new InputException(
          Place.of(file.toString()),
          "there are only %,d cases. Give --rows a range that begins within them."
              .formatted(cases.table.rows().size()));
    }
    return cases;
  }

  /**
   * Has each case count as many times as a column says.
   *
   * @throws InputException if there is no such column, or it holds anything but numbers from 0
   */
  public void weigh(Predicate<String> isColumn, String name, Notation notation, boolean whole) {
    List<String> header = table.header().cells();
    int column =
        IntStream.range(0, header.size())
            .filter(i -> isColumn.test(header.get(i)))
            .findFirst()
            .orElse(-1);
    if (column < 0) {
      throw new InputException(
          place(table.header()),
          "there is no column %s for --weights. Name one of: %s."
              .formatted(name, String.join(", ", header)));
    }
    Scalars numbers = new Scalars(notation, table.separator());
    Class<?> type = whole ? int.class : double.class;
    rows().forEach(row -> numbers.survey(name, cellValue(row, column), type));
    double[] found =
        rows().stream().mapToDouble(row -> weightIn(row, column, numbers, type)).toArray();
    double total = Arrays.stream(found).sum();
    if (total == 0 || total > (whole ? MOST_SCORED : MOST_LEARNED)) {
      throw table.error(
          table.header(),
          column,
          total == 0
              ? "every weight is 0, so there are no cases. Give some row a weight above 0."
              : "the weights sum to more than %,.0f. Divide them all by one number."
                  .formatted(whole ? MOST_SCORED : MOST_LEARNED));
    }
    weights = found;
  }

  private double weightIn(Row row, int column, Scalars numbers, Class<?> type) {
    String remedy = " A weight is how many times the row counts, from 0.";
    try {
      if (numbers.read(
                  table.header().cells().get(column), cellValue(row, column), type, warning -> {})
              instanceof Number weight
          && weight.doubleValue() >= 0) {
        return weight.doubleValue();
      }
    } catch (BadValue bad) {
      throw table.error(row, column, bad.getMessage() + remedy);
    }
    throw table.error(row, column, "this weight is missing or negative." + remedy);
  }

  private static Value.Scalar cellValue(Row row, int column) {
    return new Value.Scalar(
        row.cells().get(column),
        Value.Kind.CELL,
        new Value.Spot(row.line(), column + 1, row.number()));
  }

  /** How many times the case with this index counts. */
  public double weightOf(int index) {
    return weights == null ? 1 : weights[index];
  }

  /** How many cases there are besides these. */
  public double count(List<Learned.ImpossibleCase> without) {
    return IntStream.range(0, rows().size()).mapToDouble(this::weightOf).sum()
        - without.stream().mapToDouble(each -> weightOf(each.index())).sum();
  }

  /** The cases that were asked for, in the order of the file. */
  public List<Row> rows() {
    return range.of(table.rows());
  }

  /** What each case says of atoms. Rows that say the same share one map. */
  public List<Map<String, Cell>> cells() {
    Map<List<String>, Map<String, Cell>> distinct = new HashMap<>();
    Map<String, Cell> read = new HashMap<>();
    List<Map<String, Cell>> all = new ArrayList<>();
    for (Row row : rows()) {
      all.add(
          distinct.computeIfAbsent(
              atomColumns.keySet().stream().map(row.cells()::get).toList(),
              key -> {
                Map<String, Cell> cells = new HashMap<>();
                atomColumns.forEach(
                    (column, name) ->
                        cells.put(
                            name, read.computeIfAbsent(row.cells().get(column), CaseTable::cell)));
                cells.values().removeIf(cell -> cell.text().isEmpty());
                return cells;
              }));
    }
    for (int i = 0; weights != null && i < all.size(); i++) {
      all.set(i, new HashMap<>(all.get(i)));
      all.get(i).put(Cell.WEIGHT, Cell.weight(weights[i]));
    }
    return all;
  }

  /** The fault, at the first cell that has it. */
  public InputException cellError(BadCellException bad) {
    int column = table.header().cells().indexOf(bad.column());
    Row first =
        rows().stream()
            .filter(row -> row.cells().get(column).strip().equals(bad.text()))
            .findFirst()
            .orElse(table.header());
    return table.error(
        first,
        column,
        bad.reason() + " If the column is not an atom, leave it out with --skip-field.");
  }

  /** Whether a case has more than true, false or nothing in the column. */
  boolean hasWords(int column) {
    return rows().stream().anyMatch(row -> cell(row.cells().get(column)).kind() == Cell.Kind.WORD);
  }

  /** Where a row stands. */
  public Place place(Row row) {
    return new Place(table.file(), row.line(), 1);
  }

  /** The fault of a column's name that the model does not know. */
  public InputException headerError(String reason) {
    return new InputException(
        place(table.header()), reason + " To leave a column out, use --skip-field.");
  }

  /** The row's name, if the file has a column for that. */
  Optional<String> nameOf(Row row) {
    return caseColumn < 0 ? Optional.empty() : Optional.of(row.cells().get(caseColumn).strip());
  }

  /** The fact file that the row names, relative to this file. */
  Optional<Path> factFileOf(Row row) {
    String name = factsColumn < 0 ? "" : row.cells().get(factsColumn).strip();
    if (name.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(Path.of(table.file()).resolveSibling(name));
  }

  boolean namesFactFiles() {
    return factsColumn >= 0;
  }

  private void classify(int column, String name, boolean withFacts) {
    Matcher field = FIELD.matcher(name);
    if (LooseNames.key(name).equals(CASE)) {
      caseColumn = column;
    } else if (withFacts && LooseNames.key(name).equals(FACTS)) {
      factsColumn = column;
    } else if (withFacts && field.matches()) {
      fields
          .computeIfAbsent(field.group(1).strip(), fact -> new LinkedHashMap<>())
          .put(column, field.group(2).strip());
    } else {
      atomColumns.put(column, name);
    }
  }

  private static Cell cell(String written) {
    String text = written.strip();
    return new Cell(
        text,
        TruthWords.of(text)
            .map(value -> value ? Cell.Kind.TRUE : Cell.Kind.FALSE)
            .orElse(
                UNKNOWN.contains(text.toLowerCase(Locale.ROOT))
                    ? Cell.Kind.UNKNOWN
                    : Cell.Kind.WORD));
  }

  private static boolean isName(String cell) {
    return NAME.matcher(cell).matches()
        && !cell.startsWith("Unnamed: ")
        && (cell.length() == 1 || TruthWords.of(cell).isEmpty())
        && !UNKNOWN.contains(cell.toLowerCase(Locale.ROOT));
  }
}
