package io.credence.drools.internal.authoring;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.drools.template.parser.DataListener;

/**
 * Checks the four rows under each {@code RuleTable} cell. Drools knows them by position alone, so
 * an empty row or a stray column among them gives an error about something else, or none.
 */
final class HeaderRows implements DataListener {
  static final int KINDS = 1;
  static final int PATTERNS = 2;
  static final int SNIPPETS = 3;
  static final int TITLES = 4;

  private static final String LAYOUT =
      "Directly under the RuleTable cell come four rows: the kinds of column, the patterns, the snippets and the titles.";

  /** Drools also goes by the first letter, and so takes "Remarks" for a ruleflow group. */
  private static final Pattern KIND =
      Pattern.compile(
          "(?i).$|condition|action|label|name|description|priority|salience|metadata|duration|timer|calendars|no-loop|lock-on|auto-focus|\\w+-group|date-");

  private final String file;

  /** The filled cells of the tables, by row and column from 0. */
  private final NavigableMap<Integer, NavigableMap<Integer, String>> cells = new TreeMap<>();

  /** The column of each {@code RuleTable} cell, by its row. */
  private final NavigableMap<Integer, Integer> tables = new TreeMap<>();

  HeaderRows(String file) {
    this.file = file;
  }

  @Override
  public void newCell(int row, int column, String value, int mergedColStart) {
    if (value.isBlank() || tables.containsKey(row)) {
      return;
    }
    if (LabelCells.startsTable(value)) {
      tables.put(row, column);
    } else if (!tables.isEmpty() && column >= tables.lastEntry().getValue()) {
      cells.computeIfAbsent(row, first -> new TreeMap<>()).put(column, value.strip());
    }
  }

  /** Refuses an empty row that has certainly pushed a header row out of its place. */
  void requireNoGap() {
    for (int table : tables.keySet()) {
      int next = Objects.requireNonNullElse(tables.higherKey(table), Integer.MAX_VALUE);
      if (cells.subMap(table, next).isEmpty()) {
        continue;
      }
      if (row(table + KINDS).isEmpty()) {
        throw gap(table + KINDS);
      }
      if (row(table + PATTERNS).isEmpty()
          && !hasParameter(table + SNIPPETS)
          && hasParameter(table + TITLES)) {
        throw gap(table + PATTERNS);
      }
      if (row(table + SNIPPETS).isEmpty()
          && table + TITLES < next
          && !row(table + TITLES).isEmpty()
          && row(table + KINDS).values().stream()
              .anyMatch(kind -> kind.matches("(?i)CONDITION|ACTION"))) {
        throw gap(table + SNIPPETS);
      }
    }
  }

  /**
   * The fault, with its likely cause if it lies in a column with no kind, or after an empty row.
   */
  InputException explained(InputException fault) {
    int row = fault.place().line() - 1;
    int column = fault.place().column() - 1;
    Integer table = tables.lowerKey(row);
    if (table == null) {
      return fault;
    }
    if (row(row).containsKey(column) && !row(table + KINDS).containsKey(column)) {
      return new InputException(
          fault.place(),
          "this column has no header in row %s. If it holds remarks, write DESCRIPTION there, or move it to the left of the RuleTable cell. Otherwise write its kind, such as CONDITION."
              .formatted(table + KINDS + 1));
    }
    String kind = row(table + KINDS).get(column);
    if (kind != null && !KIND.matcher(kind).lookingAt()) {
      return new InputException(
          new Place(file, table + KINDS + 1, column + 1),
          "\"%s\" is no kind of column. If the column holds remarks, write DESCRIPTION here. Otherwise write its kind, such as CONDITION."
              .formatted(kind));
    }
    for (int header = table + PATTERNS; header <= table + TITLES; header++) {
      if (row(header).isEmpty() && header < row && row <= table + TITLES + 1) {
        return new InputException(
            fault.place(),
            "%s Row %s is empty, and counts as one of the header rows. If that is not meant, remove it."
                .formatted(fault.reason(), header + 1));
      }
    }
    return fault;
  }

  /** The cells of the rules, by row and column. */
  Map<Integer, Map<Integer, String>> ruleRows() {
    Map<Integer, Map<Integer, String>> rows = new TreeMap<>(cells);
    rows.keySet().removeIf(row -> row <= tables.floorKey(row) + TITLES);
    return rows;
  }

  /** What one of the header rows, such as {@link #SNIPPETS}, says above a rule's cell. */
  String above(int row, int column, int header) {
    Integer table = tables.floorKey(row);
    return table == null || row <= table + TITLES
        ? ""
        : row(table + header).getOrDefault(column, "");
  }

  private boolean hasParameter(int row) {
    return row(row).values().stream().anyMatch(cell -> cell.contains("$param"));
  }

  private NavigableMap<Integer, String> row(int row) {
    return cells.getOrDefault(row, Collections.emptyNavigableMap());
  }

  private InputException gap(int row) {
    return new InputException(
        new Place(file, row + 1, 0),
        "this row is empty, but stands among the table's header rows. Remove it. " + LAYOUT);
  }

  @Override
  public void startSheet(String name) {}

  @Override
  public void newRow(int row, int columns) {}

  @Override
  public void finishSheet() {}
}
