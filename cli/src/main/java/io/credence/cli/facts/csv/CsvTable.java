package io.credence.cli.facts.csv;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.cli.facts.scalar.BadValue;
import io.credence.cli.facts.scalar.Scalars;
import io.credence.cli.input.Inputs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A CSV file without its title and blank rows. Every row has as many cells as the header, and a
 * column with no name is empty throughout: the row numbers that R and pandas write are dropped.
 *
 * @param file the file's name, for messages
 * @param separator what stood between the cells
 * @param header the columns' names; no cells if the file is blank
 * @param rows the rows below it
 */
public record CsvTable(String file, char separator, Row header, List<Row> rows) {
  /** No name, or the one that pandas or readr gave such a column when it last read the file. */
  private static final Pattern UNNAMED = Pattern.compile("|Unnamed: 0(\\.\\d+)?|\\.\\.\\.\\d+");

  /** R writes row 100,000 as 1e+05. */
  private static final Pattern ROW_NUMBER = Pattern.compile("\\d*|\\de\\+\\d+");

  /**
   * One row.
   *
   * @param line the line that it starts on
   * @param number its number in a spreadsheet; less than the line after a cell with a line break
   * @param cells its cells, without the spaces outside their quotes
   */
  public record Row(int line, int number, List<String> cells) {}

  /**
   * Reads a file, finding its separator and its header.
   *
   * @param isColumn recognises the names that the header may have
   * @param warnings told of lines above the header that look like data
   * @throws InputException if the file cannot be read, a quote is open, or a row is ragged
   */
  public static CsvTable read(
      Path path, Inputs inputs, Predicate<String> isColumn, Consumer<String> warnings) {
    String file = path.toString();
    String text = inputs.text(path);
    CsvLayout layout = CsvLayout.of(text, isColumn);
    List<Row> filled = filledRows(file, text, layout);
    if (filled.isEmpty()) {
      return new CsvTable(file, layout.separator(), new Row(1, 1, List.of()), List.of());
    }
    Row first = filled.get(0);
    List<String> names = layout.rejoined(first.cells()).stream().map(Scalars::trimmed).toList();
    // Files that were joined repeat their header.
    List<Row> below =
        filled.stream()
            .skip(1)
            .filter(row -> names.size() == 1 || !row.cells().equals(first.cells()))
            .toList();
    int numbered = columnsOfRowNumbers(names, below, isColumn);
    Row header = blanked(new Row(first.line(), first.number(), names), numbered);
    CsvTable table = new CsvTable(file, layout.separator(), header, new ArrayList<>());
    below.forEach(row -> table.rows.add(table.fitted(blanked(row, numbered))));
    table.warnOfDataAbove(text, layout, warnings);
    return table;
  }

  /** How many columns at the left have no name of their own, and hold only whole numbers. */
  private static int columnsOfRowNumbers(
      List<String> names, List<Row> rows, Predicate<String> isColumn) {
    int column = 0;
    while (column < names.size() - 1
        && UNNAMED.matcher(names.get(column)).matches()
        && (names.get(column).isEmpty() || !isColumn.test(names.get(column)))
        && holdsRowNumbers(rows, column)) {
      column++;
    }
    return column;
  }

  private static boolean holdsRowNumbers(List<Row> rows, int column) {
    return rows.stream()
        .allMatch(
            row ->
                column < row.cells().size()
                    && ROW_NUMBER.matcher(Scalars.trimmed(row.cells().get(column))).matches());
  }

  private static Row blanked(Row row, int columns) {
    if (columns == 0) {
      return row;
    }
    List<String> cells = new ArrayList<>(row.cells());
    Collections.fill(cells.subList(0, columns), "");
    return new Row(row.line(), row.number(), cells);
  }

  /** A fault in one cell, counted from 0. The message names the row and the column. */
  public InputException error(Row row, int cell, String reason) {
    boolean named = cell < header.cells().size() && !header.cells().get(cell).isEmpty();
    String column = named ? BadValue.quoted(header.cells().get(cell)) : String.valueOf(cell + 1);
    return new InputException(
        new Place(file, row.line(), cell + 1),
        "row %s, column %s: %s".formatted(row.number(), column, reason));
  }

  private static List<Row> filledRows(String file, String text, CsvLayout layout) {
    List<Row> rows = new ArrayList<>();
    int line = layout.line();
    int number = layout.line();
    try (CSVParser parser = CSVParser.parse(text.substring(layout.offset()), layout.format())) {
      for (CSVRecord record : parser) {
        List<String> cells = List.of(record.values());
        if (!cells.stream().allMatch(CsvTable::isBlank)) {
          rows.add(new Row(line, number, cells));
        }
        line = layout.line() + (int) parser.getCurrentLineNumber();
        number++;
      }
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(
          new Place(file, line, 1),
          ("row %s has a quote that is not closed, or text after a closing quote."
                  + " Put the whole cell in quotes, and double each quote inside it.")
              .formatted(number));
    }
    return rows;
  }

  private Row fitted(Row row) {
    List<String> names = header.cells();
    List<String> cells = row.cells();
    for (int i = 0; i < Math.max(names.size(), cells.size()); i++) {
      boolean named = i < names.size() && !names.get(i).isEmpty();
      if (named && i >= cells.size()) {
        throw error(
            row,
            i,
            "the row ends before this column. Give it all its cells, or remove it if it is not data.");
      } else if (!named && i < cells.size() && !isBlank(cells.get(i))) {
        throw error(
            row,
            i,
            ("%s has no header above it. Name the column or remove it;"
                    + " if a cell holds the separator, put that cell in quotes.")
                .formatted(BadValue.quoted(cells.get(i))));
      }
    }
    if (cells.size() == names.size()) {
      return row;
    }
    List<String> fitted = new ArrayList<>(cells.subList(0, Math.min(cells.size(), names.size())));
    while (fitted.size() < names.size()) {
      fitted.add("");
    }
    return new Row(row.line(), row.number(), fitted);
  }

  private void warnOfDataAbove(String text, CsvLayout layout, Consumer<String> warnings) {
    long width = header.cells().stream().filter(name -> !name.isEmpty()).count();
    for (int offset = 0, line = 1; offset < layout.offset(); line++) {
      int end = text.indexOf('\n', offset);
      List<String> cells =
          new CsvLayout(separator, offset, line)
              .firstRow(text, end).stream().filter(cell -> !isBlank(cell)).toList();
      if (cells.size() == width && (width > 1 || cells.get(0).matches("[-+.,\\d]+"))) {
        warnings.accept(
            ("%s:%s: warning: this row is above the header, so it is taken for a title."
                    + " If it is data, move it below.")
                .formatted(file, line));
        return;
      }
      offset = end + 1;
    }
  }

  private static boolean isBlank(String cell) {
    return Scalars.trimmed(cell).isEmpty();
  }
}
