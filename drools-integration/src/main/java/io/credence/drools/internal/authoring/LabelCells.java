package io.credence.drools.internal.authoring;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.drools.decisiontable.parser.DefaultRuleSheetListener;
import org.drools.template.model.SnippetBuilder;

/**
 * The {@code LABEL} columns of a sheet. Rows and columns count from 0, as Drools' listeners do.
 *
 * <p>This extends Drools' listener only because its Excel parser asks no other kind whether to
 * round a number as the cell displays it. A label is never rounded.
 */
final class LabelCells extends DefaultRuleSheetListener {
  private static final Pattern TABLE = Pattern.compile("(?is)ruletable( .*)?");
  private static final Pattern NUMBER =
      Pattern.compile("(-?\\d*[.,]?\\d+(?:[eE]-?\\d{1,3})?)\\h*(%?)");
  private static final Pattern COUNTS =
      Pattern.compile("\\S+\\s+of\\s+\\S+(\\s+per\\b.+)?|\\S+\\s+in\\s+\\S+\\s+for\\b.+");
  private static final Pattern LABEL =
      Pattern.compile(
          "(?s)observed\\b.+|label\\s+\\S+(\\s+(for|per)\\b.+)?|(beta|opinion|probability|likelihood|odds)\\s*\\(.*\\)(\\s*for\\b.+)?");
  private static final String EXAMPLES =
      "Write one such as \"observed 8 of 10\", \"beta(2, 5)\" or 0.3, or \"certain\" if the rule always holds.";

  /** One {@code RuleTable}. Its label column is -1 if its rules are ordinary. */
  private static final class Table {
    final int row;
    final int column;
    int labelColumn = -1;
    String snippet = SnippetBuilder.PARAM_STRING;

    Table(int row, int column) {
      this.row = row;
      this.column = column;
    }
  }

  private final String file;
  private final NavigableMap<Integer, Table> tables = new TreeMap<>();
  private final Map<Integer, String> labels = new TreeMap<>();
  private final Map<Integer, Integer> columnOfRow = new HashMap<>();

  LabelCells(String file) {
    this.file = file;
  }

  static boolean startsTable(String cell) {
    return TABLE.matcher(cell.strip()).matches();
  }

  static boolean isHeader(String cell) {
    return cell.strip().equalsIgnoreCase("LABEL");
  }

  @Override
  public boolean doesIgnoreNumericFormat() {
    return true;
  }

  @Override
  public void newCell(int row, int column, String value, int mergedColStart) {
    if (value.isBlank() || tables.containsKey(row)) {
      return;
    }
    if (startsTable(value)) {
      tables.put(row, new Table(row, column));
    } else if (!tables.isEmpty()) {
      record(tables.lastEntry().getValue(), row, column, value.strip());
    }
  }

  private void record(Table table, int row, int column, String value) {
    if (row == table.row + HeaderRows.KINDS && column >= table.column && isHeader(value)) {
      if (table.labelColumn >= 0) {
        throw fault(
            row,
            column,
            "this table has a second LABEL column. Keep one; a cell may hold several values, as in \"8, 10\" under \"observed $1 of $2\".");
      }
      table.labelColumn = column;
    }
    if (column == table.labelColumn) {
      columnOfRow.put(row, column);
      if (row == table.row + HeaderRows.SNIPPETS) {
        table.snippet = value;
      } else if (row > table.row + HeaderRows.TITLES) {
        labels.put(row, value);
      } else if (row == table.row + HeaderRows.PATTERNS) {
        throw fault(row, column, "a LABEL column has no pattern. Move this text one row down.");
      }
    }
  }

  /** Whether this cell belongs to a label column, and so is not for Drools. */
  boolean contains(int row, int column) {
    return columnOfRow.getOrDefault(row, -1) == column;
  }

  /** Whether the row stands in a table with a label column. */
  boolean isUncertain(int row) {
    return tableOf(row).filter(table -> table.labelColumn >= 0).isPresent();
  }

  /** The label of an uncertain row in the rule language; empty if the rule is certain. */
  String label(int row) {
    Table table = tableOf(row).orElseThrow();
    String cell = labels.get(row);
    if (cell == null) {
      throw fault(row, table.labelColumn, "this rule has no label. " + EXAMPLES);
    }
    if (cell.equalsIgnoreCase("certain")) {
      return "";
    }
    boolean spelledOut = LABEL.matcher(cell).matches();
    String text = spelledOut ? cell : new SnippetBuilder(table.snippet).build(cell);
    Matcher number = NUMBER.matcher(text);
    if (number.matches()) {
      BigDecimal value = new BigDecimal(number.group(1).replace(',', '.'));
      return "probability( %s )"
          .formatted(value.movePointLeft(2 * number.group(2).length()).toPlainString());
    } else if (COUNTS.matcher(text).matches()) {
      return "observed " + text;
    } else if (LABEL.matcher(text).matches()) {
      return text;
    }
    throw fault(row, table.labelColumn, "\"%s\" is not a label. %s".formatted(text, EXAMPLES));
  }

  /** Refuses a label in a row of which Drools made no rule, since it skips such rows in silence. */
  void requireAllAmong(Set<Integer> ruleRows) {
    for (int row : labels.keySet()) {
      if (!ruleRows.contains(row)) {
        throw fault(
            row,
            columnOfRow.getOrDefault(row, -1),
            "this row has a label but is not a rule: it has no other cells, or an empty row above has ended the table. Fill it in, or remove the empty row.");
      }
    }
  }

  private Optional<Table> tableOf(int row) {
    return Optional.ofNullable(tables.floorEntry(row)).map(Map.Entry::getValue);
  }

  private InputException fault(int row, int column, String reason) {
    return new InputException(new Place(file, row + 1, column + 1), reason);
  }
}
