package io.credence.drools.internal.encoding;

import io.credence.aproblog.Place;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * The labels of a file that may be given a value at run time, as text for string literals: entries
 * with a space between them, each the encoded package, name and place with commas between. That of
 * a label with {@code per} has a fourth part. What {@code uncertain learned} says is written in the
 * same way, with the group and the value as the fourth and fifth parts.
 */
public final class LabelCatalogue {
  /** Well below the 65,535 bytes that a class file allows one string. */
  private static final int LONGEST_LITERAL = 30_000;

  /**
   * A named label, or a rule with a constant label.
   *
   * @param grouped whether some rule has it with {@code per}
   */
  public record Item(String packageName, String name, Place place, boolean grouped) {}

  /**
   * One row of {@code uncertain learned}.
   *
   * @param group the keys; empty for the label itself
   */
  public record LearnedRow(Item label, String group, String value) {}

  private LabelCatalogue() {}

  /** The texts for these items; one that is empty if there are none. */
  public static List<String> encode(List<Item> items) {
    return literals(items.stream().map(item -> entry(item) + (item.grouped ? ",per" : "")));
  }

  /** The texts for these rows. */
  public static List<String> encodeLearned(List<LearnedRow> rows) {
    return literals(
        rows.stream()
            .map(
                row ->
                    String.join(
                        ",",
                        entry(row.label),
                        GeneratedNames.encode(row.group),
                        GeneratedNames.encode(row.value))));
  }

  private static String entry(Item item) {
    return String.join(
        ",",
        GeneratedNames.encode(item.packageName),
        GeneratedNames.encode(item.name),
        GeneratedNames.encode(item.place));
  }

  private static List<String> literals(Stream<String> entries) {
    List<StringJoiner> texts = new ArrayList<>(List.of(new StringJoiner(" ")));
    entries.forEach(
        entry -> {
          if (texts.get(texts.size() - 1).length() > LONGEST_LITERAL) {
            texts.add(new StringJoiner(" "));
          }
          texts.get(texts.size() - 1).add(entry);
        });
    return texts.stream().map(StringJoiner::toString).toList();
  }

  /** The items in one of those texts. */
  public static List<Item> decode(String text) {
    return entries(text).map(LabelCatalogue::item).toList();
  }

  /** The rows in one of those texts. */
  public static List<LearnedRow> decodeLearned(String text) {
    return entries(text)
        .map(parts -> new LearnedRow(item(parts), plain(parts[3]), plain(parts[4])))
        .toList();
  }

  private static Stream<String[]> entries(String text) {
    return Arrays.stream(text.split(" ", -1))
        .filter(entry -> !entry.isEmpty())
        .map(entry -> entry.split(",", -1));
  }

  private static Item item(String[] parts) {
    return new Item(
        plain(parts[0]), plain(parts[1]), GeneratedNames.decodePlace(parts[2]), parts.length > 3);
  }

  private static String plain(String encoded) {
    return URLDecoder.decode(encoded, StandardCharsets.UTF_8);
  }
}
