package io.credence.drools.spi.session;

import io.credence.aproblog.Place;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.aproblog.spi.learn.Edit;
import io.credence.aproblog.spi.learn.LabelSite;
import io.credence.aproblog.spi.learn.ModelText;
import io.credence.aproblog.spi.learn.SiteValue;
import io.credence.beta.Label;
import io.credence.drools.internal.encoding.LabelCatalogue.Item;
import io.credence.drools.internal.program.GivenLabels;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.FileScanner;
import io.credence.drools.internal.translate.parse.LabelSpan;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.write.FileLabels;
import io.credence.drools.spi.fact.GroupKeys;
import io.credence.drools.spi.fact.LabelWording;
import io.credence.drools.spi.source.Source;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A rule file as the model of learning. It ends with the rows of {@code uncertain learned}. */
final class RuleText implements ModelText {
  /** Longer names are not lined up. */
  private static final int WIDEST_NAME = 48;

  private final Supplier<Source> source;
  private final UnaryOperator<String> nameInBuild;
  private final Collection<GivenLabels.Text> values;

  /**
   * The file is read only when something is asked of it.
   *
   * @param nameInBuild gives the name by which the sessions know it
   * @param values what the sessions' labels and groups were given, by facts or by learned rows
   */
  RuleText(
      Supplier<Source> source,
      UnaryOperator<String> nameInBuild,
      Collection<GivenLabels.Text> values) {
    this.source = source;
    this.nameInBuild = nameInBuild;
    this.values = values;
  }

  @Override
  public String text() {
    return source.get().text();
  }

  @Override
  public boolean hasGroups() {
    return true;
  }

  @Override
  public List<LabelSite> sites() {
    String file = nameInBuild.apply(source.get().name());
    return LabelSpan.in(FileScanner.scan(source.get())).stream()
        .map(span -> RuleLabels.site(span, file))
        .toList();
  }

  /**
   * A label that rests on its head's base rate is known only from the cases in which it matches.
   */
  @Override
  public List<SiteValue> given() {
    FileLabels labels = new FileLabels(FileScanner.scan(source.get()), place -> true);
    String file = nameInBuild.apply(source.get().name());
    Map<Place, Item> items = new HashMap<>();
    labels
        .byName()
        .values()
        .forEach(
            item -> items.put(new Place(file, item.place().line(), item.place().column()), item));
    List<SiteValue> given = new ArrayList<>();
    for (GivenLabels.Text each : values) {
      Item item = items.get(each.label().place());
      boolean ofGroup = !each.name().equals(each.label().name());
      if (item != null) {
        readable(each.value(), labels.withoutBaseRate(item))
            .filter(label -> ofGroup || !Quantities.loadingsOf(label).isEmpty())
            .ifPresent(label -> given.add(new SiteValue(each.label(), each.name(), label)));
      }
    }
    return given;
  }

  /** A bad value has stopped learning already, if any case uses it. */
  private static Optional<Label> readable(String value, @Nullable Label written) {
    try {
      return LabelWording.read(value, written);
    } catch (IllegalArgumentException unused) {
      return Optional.empty();
    }
  }

  @Override
  public String withFindings(String edited, List<SiteValue> learned) {
    Map<Place, String> names = new HashMap<>();
    RuleFile before = FileScanner.scan(source.get());
    String file = nameInBuild.apply(source.get().name());
    new FileLabels(before, place -> true)
        .byName()
        .forEach(
            (name, item) ->
                names.put(new Place(file, item.place().line(), item.place().column()), name));
    Map<String, String> rows = new LinkedHashMap<>();
    List<Edit> old = new ArrayList<>();
    for (Construct construct : FileScanner.scan(new Source(file, edited)).constructs) {
      if (construct instanceof Construct.Findings findings) {
        old.add(new Edit(findings.first().start(), findings.last().end(), ""));
        findings
            .rows()
            .forEach(row -> rows.put(heading(row.name().unquoted(), row.group()), row.value()));
      }
    }
    for (SiteValue each : learned) {
      String name = Objects.requireNonNull(names.get(each.label().place()));
      String group =
          each.isOfGroup()
              ? each.name().substring(each.label().name().length() + GroupKeys.FOR.length())
              : "";
      String value =
          each.isOfGroup()
              ? LabelWording.text(each.value())
              : LabelWording.correlations(each.value());
      rows.compute(heading(name, group), (heading, row) -> value.isEmpty() ? null : value);
    }
    return Edit.withClosingLines(edited, old, lines(rows));
  }

  private static String heading(String name, String group) {
    String quoted = '"' + name.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    return quoted + (group.isEmpty() ? "" : " for ( " + group + " )");
  }

  private static List<String> lines(Map<String, String> rows) {
    if (rows.isEmpty()) {
      return List.of();
    }
    int width =
        Math.min(WIDEST_NAME, rows.keySet().stream().mapToInt(String::length).max().orElse(0));
    List<String> lines = new ArrayList<>(List.of("uncertain learned"));
    rows.forEach(
        (heading, value) ->
            lines.add(
                "    " + heading + " ".repeat(Math.max(0, width - heading.length()) + 2) + value));
    lines.add("end");
    return lines;
  }
}
