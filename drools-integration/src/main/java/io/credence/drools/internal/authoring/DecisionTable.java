package io.credence.drools.internal.authoring;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.drools.spi.source.RuleInput;
import io.credence.drools.spi.source.Source;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.drools.decisiontable.parser.DefaultRuleSheetListener;
import org.drools.template.model.DRLJavaEmitter;
import org.drools.template.model.DRLOutput;
import org.drools.template.model.Package;
import org.drools.template.model.Rule;
import org.drools.template.parser.DecisionTableParseException;

/** Expands a decision table: Drools makes the rules from all but the label columns. */
public final class DecisionTable extends DefaultRuleSheetListener {
  private final RuleInput file;
  private final LabelCells labels;
  private final TableNumbers numbers;

  /** The text of each row above the first table, by its number. */
  private final Map<Integer, String> settings = new TreeMap<>();

  private boolean aboveTables = true;

  private DecisionTable(RuleInput file, LabelCells labels, TableNumbers numbers) {
    this.numbers = numbers;
    this.file = file;
    this.labels = labels;
  }

  public static Source expand(RuleInput file) {
    Sheet sheet = Sheet.of(file);
    HeaderRows headers = new HeaderRows(file.toString());
    sheet.sendTo(headers);
    headers.requireNoGap();
    try {
      return expand(file, sheet, new TableNumbers(file.toString(), sheet, headers));
    } catch (InputException fault) {
      throw headers.explained(fault);
    }
  }

  private static Source expand(RuleInput file, Sheet sheet, TableNumbers numbers) {
    LabelCells labels = new LabelCells(file.toString());
    sheet.sendTo(labels);
    DecisionTable table = new DecisionTable(file, labels, numbers);
    try {
      sheet.sendTo(table);
      return table.toSource();
    } catch (DecisionTableParseException e) {
      throw refusal(Place.of(file.toString()), e);
    }
  }

  @Override
  public void newCell(int row, int column, String value, int mergedColStart) {
    aboveTables &= !LabelCells.startsTable(value);
    if (aboveTables) {
      settings.merge(row + 1, value, (left, right) -> left + "\n" + right);
    }
    if (!labels.contains(row, column)) {
      try {
        super.newCell(
            row,
            column,
            numbers.plain(row, column, value.strip(), isNumericDisabled()),
            mergedColStart);
      } catch (DecisionTableParseException e) {
        throw refusal(new Place(file.toString(), row + 1, column + 1), e);
      }
    }
  }

  private Source toSource() {
    Package ruleSet = getRuleSet();
    keepAll(DECLARES_TAG, ruleSet::addDeclaredType);
    keepAll(FUNCTIONS_TAG, ruleSet::addFunctions);
    keepAll(QUERIES_TAG, ruleSet::addQueries);
    List<Rule> rules = List.copyOf(ruleSet.getRules());
    ruleSet.getRules().clear();

    Expansion expansion = new Expansion(file);
    int origin = 0;
    for (String line : render(ruleSet).lines().toList()) {
      origin = rowOf(line, origin);
      expansion.add(line, origin);
    }
    Set<Integer> ruleRows = new HashSet<>();
    for (Rule rule : rules) {
      int row = rule.getSpreadsheetRowNumber() - 1;
      if (!labels.isUncertain(row)) {
        expansion.add(render(rule), row + 1);
      } else if (!rule.getConditions().isEmpty() || !rule.getConsequences().isEmpty()) {
        ruleRows.add(row);
        expansion.add(renderUncertain(rule, numbers.plainLabel(row, labels.label(row))), row + 1);
      }
    }
    labels.requireAllAmong(ruleRows);
    return expansion.toSource();
  }

  /** Of several rows with this tag, Drools itself keeps only the last. */
  private void keepAll(String tag, Consumer<String> listing) {
    List<String> cells = getProperties().getProperty(tag);
    if (cells != null) {
      listing.accept(String.join("\n", cells));
    }
  }

  /** The row that a line before the rules came from. Lines of one cell follow each other. */
  private int rowOf(String line, int previous) {
    String text =
        line.replaceFirst("^(package|import|global|dialect) \"?(.*?)[\";]?$", "$2").strip();
    if (settings.getOrDefault(previous, "").contains(text)) {
      return previous;
    }
    return settings.entrySet().stream()
        .filter(row -> row.getValue().contains(text))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(0);
  }

  private static String renderUncertain(Rule rule, String label) {
    String text = render(rule);
    String header = "rule " + rule.getName();
    int start = text.indexOf("\n" + header) + 1;
    String kind = label.startsWith("likelihood") ? "evidence " : "uncertain ";
    return text.substring(0, start)
        + (kind + header + " " + label).strip()
        + text.substring(start + header.length());
  }

  private static String render(DRLJavaEmitter element) {
    DRLOutput out = new DRLOutput();
    element.renderDRL(out);
    return out.getDRL();
  }

  private static InputException refusal(Place place, DecisionTableParseException cause) {
    return new InputException(
        place,
        "%s. A table is a RuleTable cell, then rows for the kinds of column, patterns, snippets and titles, then one row for each rule."
            .formatted(String.valueOf(cause.getMessage()).replaceFirst("[.!]\\s*$", "")));
  }
}
