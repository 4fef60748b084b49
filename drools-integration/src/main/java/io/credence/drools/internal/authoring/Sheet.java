package io.credence.drools.internal.authoring;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.drools.spi.source.RuleFormat;
import io.credence.drools.spi.source.RuleInput;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.ss.usermodel.WorkbookFactory;
import org.apache.poi.ss.util.CellAddress;
import org.apache.poi.ss.util.CellRangeAddress;
import org.drools.decisiontable.parser.csv.CsvLineParser;
import org.drools.decisiontable.parser.csv.CsvParser;
import org.drools.decisiontable.parser.xls.ExcelParser;
import org.drools.template.parser.DataListener;
import org.jspecify.annotations.Nullable;

/** The cells of a decision table's file, read by Drools' parsers. */
interface Sheet {

  /** Hands every cell to the listener, row by row. */
  void sendTo(DataListener listener);

  /** What stands between cells, which tells how numbers are usually written. */
  char separator();

  /** The number that a workbook holds in this cell, however it shows it. */
  Optional<BigDecimal> storedNumber(int row, int column);

  static Sheet of(RuleInput file) {
    return RuleFormat.CSV_TABLE.names(file.toString()) ? new Csv(file) : new Excel(file);
  }

  /**
   * Drools reads only UTF-8, with commas between cells and no line break inside one. So commas and
   * line breaks that are text pass through its parser as characters that no one types.
   */
  final class Csv extends CsvLineParser implements Sheet {
    private static final char COMMA = '\uE000';
    private static final char LINE_BREAK = '\uE001';
    private static final Pattern SEPARATOR =
        Pattern.compile("(?i)\\b(?:RuleSet|CONDITION|ACTION)\"?([,;\t])");

    private final byte[] plain;
    private final char separator;

    private Csv(RuleInput file) {
      String text = file.text();
      Matcher found = SEPARATOR.matcher(text);
      separator = found.find() ? found.group(1).charAt(0) : ',';
      StringBuilder out = new StringBuilder(text.length());
      boolean quoted = false;
      int row = 1;
      for (int i = 0; i < text.length(); i++) {
        char c = text.charAt(i);
        quoted ^= c == '"';
        if (c == '\n') {
          out.append(quoted ? LINE_BREAK : c);
          row += quoted ? 0 : 1;
        } else if (c == separator && !quoted) {
          out.append(',');
        } else {
          out.append(c == ',' ? COMMA : c);
        }
      }
      if (quoted) {
        throw new InputException(
            new Place(file.toString(), row, 0),
            "a quotation mark in this row is never closed. Close it, or write \"\" for one inside a quoted cell.");
      }
      plain = out.toString().getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public void sendTo(DataListener listener) {
      new CsvParser(listener, this).parseFile(new ByteArrayInputStream(plain));
    }

    @Override
    public char separator() {
      return separator;
    }

    @Override
    public Optional<BigDecimal> storedNumber(int row, int column) {
      return Optional.empty();
    }

    @Override
    public List<String> parse(CharSequence line) {
      return super.parse(line).stream()
          .map(cell -> cell.replace(COMMA, ',').replace(LINE_BREAK, '\n'))
          .toList();
    }
  }

  /** The first sheet of a workbook, which is the only one that Drools reads. */
  final class Excel implements Sheet {
    private final Place place;
    private final byte[] content;
    private @Nullable Workbook opened;
    private List<CellRangeAddress> merged = List.of();

    private Excel(RuleInput file) {
      place = Place.of(file.toString());
      content = file.bytes();
    }

    @Override
    public void sendTo(DataListener listener) {
      ExcelParser parser = new ExcelParser(listener);
      Workbook workbook = open();
      for (int i = 1; i < workbook.getNumberOfSheets(); i++) {
        if (hasLabelledTable(workbook.getSheetAt(i))) {
          throw new InputException(
              place,
              "sheet \"%s\" has uncertain rules, but only the first sheet is read. Move them there, or to a file of their own."
                  .formatted(workbook.getSheetName(i)));
        }
      }
      parser.parseWorkbook(workbook);
    }

    @Override
    public char separator() {
      return ',';
    }

    @Override
    public Optional<BigDecimal> storedNumber(int row, int column) {
      if (opened == null) {
        opened = open();
        merged = opened.getSheetAt(0).getMergedRegions();
      }
      var sheet = opened.getSheetAt(0);
      CellAddress first =
          merged.stream()
              .filter(range -> range.isInRange(row, column))
              .findFirst()
              .map(range -> new CellAddress(range.getFirstRow(), range.getFirstColumn()))
              .orElse(new CellAddress(row, column));
      Cell cell = sheet.getRow(first.getRow()).getCell(first.getColumn());
      // A spreadsheet keeps 15 digits, and the rest is the error of its arithmetic.
      return cell != null && typeOf(cell) == CellType.NUMERIC && !DateUtil.isCellDateFormatted(cell)
          ? Optional.of(
              new BigDecimal(cell.getNumericCellValue(), new MathContext(15)).stripTrailingZeros())
          : Optional.empty();
    }

    private static CellType typeOf(Cell cell) {
      if (cell.getCellType() != CellType.FORMULA) {
        return cell.getCellType();
      }
      try {
        return cell.getSheet()
            .getWorkbook()
            .getCreationHelper()
            .createFormulaEvaluator()
            .evaluateFormulaCell(cell);
      } catch (RuntimeException linksToAnotherFile) {
        return cell.getCachedFormulaResultType();
      }
    }

    private Workbook open() {
      try {
        return WorkbookFactory.create(new ByteArrayInputStream(content));
      } catch (IOException | RuntimeException e) {
        throw new InputException(
            place,
            "cannot be opened as an Excel workbook. Save it again as .drl.xlsx, without a password, or as .drl.csv.");
      }
    }

    private static boolean hasLabelledTable(Iterable<Row> rows) {
      boolean inTable = false;
      for (Row row : rows) {
        for (Cell cell : row) {
          String text = cell.getCellType() == CellType.STRING ? cell.getStringCellValue() : "";
          inTable |= LabelCells.startsTable(text);
          if (inTable && LabelCells.isHeader(text)) {
            return true;
          }
        }
      }
      return false;
    }
  }
}
