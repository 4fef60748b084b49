package io.credence.drools.internal.authoring;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.spi.text.WrittenNumbers;
import io.credence.aproblog.spi.text.WrittenNumbers.DecimalMark;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The numbers in the rules of a sheet. Drools pastes each cell into its snippet as it is shown, so
 * that {@code amount > 5,000} compares with 5. Rows and columns count from 0.
 */
final class TableNumbers {
  private static final String LABELS = "labels";
  private static final Pattern QUOTED = Pattern.compile("\"(?:[^\"\\\\]|\\\\.)*+\"|'[^']*'");
  private static final Pattern ORDERED = Pattern.compile("[<>]=?\\s*(?:$|[\"']\\$param[\"'])");
  private static final Pattern EQUATED = Pattern.compile("[=!]=\\s*[\"']\\$param[\"']");
  private static final Pattern OPERAND =
      Pattern.compile("[-+*/<>=]\\s*\\$param|\\$param\\s*[-+*/<>=!]");
  private static final Pattern NUMBERED = Pattern.compile("\\$(\\d{1,2})\\b");
  private static final Pattern GROUPED = Pattern.compile("(?<![\\w.])\\d{1,3}(?:,\\d{3})+(?!\\w)");
  private static final Pattern AS_IN_JAVA =
      Pattern.compile("[-+]?(?:(?:0|[1-9]\\d*)(?:\\.\\d+)?|\\.\\d+)(?:[eE][-+]?\\d+)?");

  /** What a column's snippet does with a cell. */
  private enum Use {
    /** Compares it as a number, or calculates with it. */
    NUMBER,
    /** Takes it as code, in which a comma may part values. */
    VALUES,
    /** Compares it with a field that may hold text or a number. */
    EITHER,
    TEXT
  }

  private final String file;
  private final Sheet sheet;
  private final HeaderRows headers;
  private final Map<Integer, Map<Integer, String>> rows;
  private final WrittenNumbers numbers;

  TableNumbers(String file, Sheet sheet, HeaderRows headers) {
    this.file = file;
    this.sheet = sheet;
    this.headers = headers;
    rows = headers.ruleRows();
    numbers = new WrittenNumbers(sheet.separator());
    rows.forEach(
        (row, cells) ->
            cells.forEach(
                (column, cell) -> {
                  if ((use(row, column) == Use.NUMBER || isLabel(row, column))
                      && sheet.storedNumber(row, column).isEmpty()) {
                    numbers.survey(isLabel(row, column) ? LABELS : column.toString(), cell);
                  }
                }));
  }

  /**
   * The cell as Drools should paste it.
   *
   * @param asShown whether the table asks, with {@code NumericDisabled}, for numbers as text
   */
  String plain(int row, int column, String cell, boolean asShown) {
    Use use = use(row, column);
    String snippet = snippet(row, column);
    boolean quoted =
        use == Use.EITHER || ORDERED.matcher(snippet).find() || EQUATED.matcher(snippet).find();
    // In quotes, 00123 may be a code, and as a number it is read rightly.
    if (cell.isEmpty() || (quoted ? cell.matches("0\\d+") : use == Use.TEXT)) {
      return cell;
    }
    BigDecimal stored = sheet.storedNumber(row, column).orElse(null);
    if (stored != null) {
      return isSpelt(cell, stored) || (asShown && quoted && use != Use.NUMBER)
          ? cell
          : stored.toPlainString();
    } else if (use == Use.TEXT) {
      return cell;
    } else if (use == Use.VALUES && cell.contains(",")) {
      refuseGroupedValue(row, column, cell);
      return cell;
    }
    List<BigDecimal> meant = numbers.readings(Integer.toString(column), cell, false);
    if (meant.isEmpty() || (meant.size() == 1 && isSpelt(cell, meant.get(0)))) {
      return cell;
    } else if (use == Use.EITHER) {
      if (AS_IN_JAVA.matcher(cell).matches()) {
        throw fault(
            row,
            column,
            WrittenNumbers.doubt(cell) + " If it is text, put \"$param\" in the snippet.");
      }
      return cell;
    } else if (meant.size() > 1) {
      throw fault(row, column, WrittenNumbers.doubt(cell));
    }
    return meant.get(0).toPlainString();
  }

  /** A row's label, with plain counts. */
  String plainLabel(int row, String label) {
    for (Map.Entry<Integer, String> cell : rows.getOrDefault(row, Map.of()).entrySet()) {
      if (isLabel(row, cell.getKey())) {
        if (NUMBERED.matcher(snippet(row, cell.getKey())).find()
            && !label.equals(cell.getValue())
            && sheet.storedNumber(row, cell.getKey()).isEmpty()) {
          refuseGroupedValue(row, cell.getKey(), cell.getValue());
        }
        try {
          return numbers.withPlainCounts(LABELS, label);
        } catch (IllegalArgumentException doubt) {
          throw fault(row, cell.getKey(), String.valueOf(doubt.getMessage()));
        }
      }
    }
    return label;
  }

  /** In a list, 100,200 is two values. It is not if that leaves a 000, or a value too many. */
  private void refuseGroupedValue(int row, int column, String cell) {
    String code = QUOTED.matcher(cell).replaceAll("");
    int wanted =
        NUMBERED
            .matcher(snippet(row, column))
            .results()
            .mapToInt(each -> Integer.parseInt(each.group(1)))
            .max()
            .orElse(Integer.MAX_VALUE);
    boolean tooMany = code.split(",", -1).length > wanted;
    Matcher number = (tooMany ? Pattern.compile("\\d+(?:,\\d+)+") : GROUPED).matcher(code);
    for (String value : code.split("\\s*,\\s*", -1)) {
      List<BigDecimal> meant = numbers.readings(Integer.toString(column), value, false);
      if (value.matches("-?\\d+\\.\\d{3}")
          && meant.stream().anyMatch(each -> !isSpelt(value, each))) {
        throw fault(row, column, WrittenNumbers.doubt(value));
      }
    }
    while (number.find()) {
      if (tooMany || number.group().contains(",0")) {
        throw fault(
            row,
            column,
            "in this column a comma parts values, so %s would be read as several. Write numbers like 1234.5."
                .formatted(number.group()));
      }
    }
  }

  /** Whether DRL reads the text as this number. */
  private static boolean isSpelt(String text, BigDecimal number) {
    return AS_IN_JAVA.matcher(text).matches()
        && WrittenNumbers.reading(text, DecimalMark.POINT)
            .filter(read -> read.compareTo(number) == 0)
            .isPresent();
  }

  private Use use(int row, int column) {
    String kind = headers.above(row, column, HeaderRows.KINDS).toUpperCase(Locale.ROOT);
    String snippet = snippet(row, column);
    String code = QUOTED.matcher(snippet).replaceAll("\"\"");
    if (kind.matches("PRIORITY.*|SALIENCE.*")) {
      return Use.NUMBER;
    } else if (!kind.matches("C|A|CONDITION.*|ACTION.*")) {
      return Use.TEXT;
    } else if (NUMBERED.matcher(code).find()
        || (snippet.startsWith("forall(") && code.contains("$"))) {
      return Use.VALUES;
    } else if (ORDERED.matcher(snippet).find() || OPERAND.matcher(code).find()) {
      return Use.NUMBER;
    } else if (code.contains("$param")) {
      return Use.VALUES;
    }
    // Drools itself compares a field that stands alone with the cell, in quotes.
    return kind.startsWith("C") && snippet.matches("[\\w.]+\\s*([=!]=)?") ? Use.EITHER : Use.TEXT;
  }

  private boolean isLabel(int row, int column) {
    return LabelCells.isHeader(headers.above(row, column, HeaderRows.KINDS));
  }

  private String snippet(int row, int column) {
    return headers.above(row, column, HeaderRows.SNIPPETS);
  }

  private InputException fault(int row, int column, String reason) {
    return new InputException(new Place(file, row + 1, column + 1), reason);
  }
}
