package io.credence.drools.internal.translate.write;

import io.credence.aproblog.Place;
import io.credence.aproblog.spi.text.Spelling;
import io.credence.beta.Label;
import io.credence.beta.Opinion;
import io.credence.drools.internal.encoding.GivenValue;
import io.credence.drools.internal.encoding.LabelCatalogue;
import io.credence.drools.internal.encoding.LabelCatalogue.Item;
import io.credence.drools.internal.encoding.LabelCatalogue.LearnedRow;
import io.credence.drools.internal.encoding.LabelForm;
import io.credence.drools.internal.translate.parse.Constant;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.LabelSpan;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.spi.fact.FactText;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The labels of a file that may be given values, and the values that the file itself gives them.
 */
public final class FileLabels {
  private final RuleFile file;
  private final Map<Item, Construct.Label> labels = new LinkedHashMap<>();

  /** {@code isGrouped} says whether some rule has the named label at a place with {@code per}. */
  public FileLabels(RuleFile file, Predicate<Place> isGrouped) {
    this.file = file;
    Set<Place> constant = new HashSet<>();
    LabelSpan.in(file).stream()
        .filter(LabelSpan::constant)
        .forEach(each -> constant.add(each.rule()));
    for (Construct construct : file.constructs) {
      Place place = construct.first().place();
      if (construct instanceof Construct.NamedLabel named) {
        labels.put(item(named.name().text(), place, isGrouped.test(place)), named.value());
      } else if (construct instanceof Construct.Rule rule && constant.contains(place)) {
        labels.put(
            item(RuleWriter.shownName(rule), place, rule.header().use().keys() != null),
            Objects.requireNonNull(rule.label()));
      }
    }
  }

  private Item item(String name, Place place, boolean grouped) {
    return new Item(file.packageName, name, place, grouped);
  }

  /** The labels by the names that rows have for them: a second of one name has " #2" behind it. */
  public Map<String, Item> byName() {
    Map<String, Item> names = new LinkedHashMap<>();
    for (Item item : labels.keySet()) {
      String name = item.name();
      for (int copy = 2; names.putIfAbsent(name, item) != null; copy++) {
        name = item.name() + " #" + copy;
      }
    }
    return names;
  }

  /** The label as it is written; null if it is computed, or rests on a base rate. */
  public @Nullable Label withoutBaseRate(Item item) {
    LabelForm form = Objects.requireNonNull(labels.get(item)).form();
    return form == LabelForm.OBSERVED || form == LabelForm.OPINION ? null : written(item);
  }

  private @Nullable Label written(Item item) {
    Construct.Label label = Objects.requireNonNull(labels.get(item));
    List<OptionalDouble> numbers = label.arguments().stream().map(Constant::of).toList();
    return numbers.stream().allMatch(OptionalDouble::isPresent)
        ? label
            .form()
            .of(
                numbers.stream().mapToDouble(OptionalDouble::getAsDouble).toArray(),
                Opinion.DEFAULT_BASE_RATE)
        : null;
  }

  /** The calls that tell a session of both. */
  String calls() {
    StringBuilder calls = new StringBuilder();
    LabelCatalogue.encode(List.copyOf(labels.keySet()))
        .forEach(text -> calls.append("\n    $credence.labels( \"%s\" );".formatted(text)));
    LabelCatalogue.encodeLearned(learned()).stream()
        .filter(text -> !text.isEmpty())
        .forEach(text -> calls.append("\n    $credence.learned( \"%s\" );".formatted(text)));
    return calls.toString();
  }

  /** The rows of {@code uncertain learned}, checked. */
  public List<LearnedRow> learned() {
    Map<String, Item> names = byName();
    Map<List<Object>, LearnedRow> rows = new LinkedHashMap<>();
    for (Construct construct : file.constructs) {
      if (construct instanceof Construct.Findings findings) {
        for (Construct.Finding row : findings.rows()) {
          Item item = labelOf(row, names);
          check(row, item);
          LearnedRow checked = new LearnedRow(item, row.group(), row.value());
          if (rows.put(List.of(item, row.group()), checked) != null) {
            throw row.name().error("this label has such a row already. Keep one of the two.");
          }
        }
      }
    }
    return List.copyOf(rows.values());
  }

  private static Item labelOf(Construct.Finding row, Map<String, Item> names) {
    Item item = names.get(row.name().unquoted());
    if (item == null) {
      String guess =
          Spelling.nearest(row.name().unquoted(), names.keySet())
              .map(near -> "Did you mean " + FactText.quote(near) + "? ")
              .orElse("");
      throw row.name()
          .error(
              "this file has no label %s of plain numbers. %sIf you renamed its rule, rename this row too; if you removed it, learn the labels again from blank ones."
                  .formatted(row.name().shown(), guess));
    } else if (!row.group().isEmpty() && !item.grouped()) {
      throw row.name()
          .error(
              "%s has no \"per\", so it has no groups. Remove this row."
                  .formatted(row.name().shown()));
    }
    return item;
  }

  private void check(Construct.Finding row, Item item) {
    try {
      GivenValue.read(row.name().shown(), "the row", Set.of(row.value()), written(item));
    } catch (IllegalArgumentException bad) {
      throw row.name().error(String.valueOf(bad.getMessage()));
    }
  }
}
