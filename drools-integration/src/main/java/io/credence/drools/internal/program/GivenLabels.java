package io.credence.drools.internal.program;

import io.credence.aproblog.Place;
import io.credence.aproblog.Problem;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.text.Spelling;
import io.credence.beta.Label;
import io.credence.drools.LabelValue;
import io.credence.drools.internal.encoding.GivenValue;
import io.credence.drools.internal.encoding.LabelCatalogue;
import io.credence.drools.internal.program.MatchDraft.Site;
import io.credence.drools.spi.fact.FactText;
import io.credence.drools.spi.fact.GroupKeys;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.Match;

/**
 * The values that a session's {@link LabelValue} facts give to labels, and what is wrong with any.
 */
public final class GivenLabels {
  private static final Place SESSION = Place.of("session");

  /** Every session of a rule base is given the same constants, so each is decoded once. */
  private static final Map<String, Map<Target, String>> DECODED =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** The text of a value, for the label or the group with this name. */
  public record Text(Origin label, String name, String value) {}

  /** A label, or with keys one of its groups. */
  record Target(Site site, String group) {
    String name() {
      return site.origin().name() + (group.isEmpty() ? "" : GroupKeys.FOR + group);
    }
  }

  /** The rule files' catalogues. Most sessions never need to decode them. */
  private final List<String> catalogues = new ArrayList<>(1);

  private @Nullable Map<String, Set<Site>> byName;

  /** Each file has a rule that matches each fact. */
  private final IdentityHashMap<Match, LabelValue> facts = new IdentityHashMap<>(0);

  /** The rows of the files' {@code uncertain learned}. */
  private final List<Map<Target, String>> learned = new ArrayList<>(0);

  private boolean relearned;

  /** The labels that have groups, once {@link #byName} is there. */
  private Set<Site> grouped = Set.of();

  private Map<Target, Set<String>> values = Map.of();
  private Set<String> strayNames = Set.of();

  /** The labels whose values cannot be read, or conflict. */
  private List<Target> spoilt = List.of();

  private boolean changed;

  /** How many such facts the session has, whether or not any rule reports them. */
  private int present;

  /** Adds a text of a {@link LabelCatalogue}. */
  public void declare(String catalogue) {
    catalogues.add(catalogue);
    byName = null;
    changed |= !facts.isEmpty();
  }

  /** Adds a text of learned rows. */
  public void declareLearned(String text) {
    learned.add(DECODED.computeIfAbsent(text, GivenLabels::decode));
    noteRelearned();
  }

  private static Map<Target, String> decode(String text) {
    Map<Target, String> rows = new HashMap<>();
    LabelCatalogue.decodeLearned(text)
        .forEach(row -> rows.put(new Target(siteOf(row.label()), row.group()), row.value()));
    return rows;
  }

  private void noteRelearned() {
    relearned |= !learned.isEmpty();
  }

  /** Whether learned rows have come or gone since the last call, so that any label may differ. */
  boolean takeRelearned() {
    boolean taken = relearned;
    relearned = false;
    return taken;
  }

  /** Forgets the catalogues, since all the rules are to match afresh. */
  public void forgetDeclared() {
    noteRelearned();
    learned.clear();
    catalogues.clear();
    byName = null;
    changed |= !facts.isEmpty();
  }

  /** Notes that so many facts came, or went if it is negative. */
  public void count(int step) {
    present += step;
  }

  /** Makes this what the match says. */
  public void put(Match match, @Nullable String name, @Nullable String label) {
    facts.put(
        match,
        LabelValue.of(Objects.toString(name, "").strip(), Objects.toString(label, "").strip()));
    changed = true;
  }

  /** Takes back what the match said; false if it had said nothing. */
  public boolean withdraw(Match match) {
    boolean known = !facts.isEmpty() && facts.remove(match) != null;
    changed |= known;
    return known;
  }

  /** Brings the values up to date, and gives the labels that are affected. */
  Set<Site> takeChanges() {
    if (!changed) {
      return Set.of();
    }
    Map<Target, Set<String>> old = values;
    values = new HashMap<>();
    strayNames = new TreeSet<>();
    for (LabelValue fact : facts.values()) {
      Target meant = find(fact.getName());
      if (meant != null) {
        values.computeIfAbsent(meant, key -> new TreeSet<>()).add(fact.getLabel());
      } else {
        strayNames.add(fact.getName());
      }
    }
    spoilt = values.keySet().stream().filter(target -> fault(target).isPresent()).toList();
    changed = false;
    return Stream.concat(old.keySet().stream(), values.keySet().stream())
        .filter(target -> !Objects.equals(old.get(target), values.get(target)))
        .map(Target::site)
        .collect(Collectors.toSet());
  }

  /** Whether some label may have another value than the written one. */
  boolean hasAny() {
    return !values.isEmpty() || !learned.isEmpty();
  }

  /** What facts and learned rows now give to labels and groups. */
  public List<Text> texts() {
    Map<Target, String> all = new HashMap<>();
    learned.forEach(all::putAll);
    values.forEach((target, texts) -> all.put(target, texts.iterator().next()));
    return all.entrySet().stream()
        .map(each -> new Text(each.getKey().site.origin(), each.getKey().name(), each.getValue()))
        .sorted(Comparator.comparing(Text::name))
        .toList();
  }

  /**
   * The value now. A group's own comes before its label's; and of each, a supposed one comes before
   * that of a fact, and that before a learned one.
   *
   * @throws IllegalArgumentException with the cause and the remedy, if that value is bad
   */
  Label valueOf(Target target, Label written, Map<Target, String> supposed) {
    Set<String> texts =
        supposed.containsKey(target) ? Set.of(supposed.get(target)) : values.get(target);
    for (int i = 0; texts == null && i < learned.size(); i++) {
      String row = learned.get(i).get(target);
      texts = row == null ? null : Set.of(row);
    }
    if (texts != null) {
      return read(target, texts, written);
    }
    return target.group.isEmpty()
        ? written
        : valueOf(new Target(target.site, ""), written, supposed);
  }

  /** The label that these texts all say, in place of the written one if any. Throws as above. */
  static Label read(Target target, Set<String> texts, @Nullable Label written) {
    return GivenValue.read(FactText.quote(target.name()), "the LabelValue", texts, written);
  }

  private Optional<String> fault(Target target) {
    try {
      read(target, values.getOrDefault(target, Set.of()), null);
      return Optional.empty();
    } catch (IllegalArgumentException bad) {
      return Optional.of(String.valueOf(bad.getMessage()));
    }
  }

  /** The problems that inference cannot meet: names of no label, and bad values that are unused. */
  Set<Problem> problems(Predicate<Target> isUsed) {
    if (present > 0 && catalogues.isEmpty()) {
      return Set.of(problem(SESSION, "LabelValue", whyStray("")));
    } else if (strayNames.isEmpty() && spoilt.isEmpty()) {
      return Set.of();
    }
    Set<Problem> problems = new LinkedHashSet<>();
    strayNames.forEach(name -> problems.add(problem(SESSION, name, whyStray(name))));
    for (Target target : spoilt) {
      if (!isUsed.test(target)) {
        problems.add(
            problem(target.site.origin().place(), target.name(), fault(target).orElseThrow()));
      }
    }
    return problems;
  }

  private static Problem problem(Place place, String name, String reason) {
    return new Problem(Problem.Kind.BAD_LABEL, place, reason, List.of(name), List.of());
  }

  /**
   * The one label or group of this name.
   *
   * @throws IllegalArgumentException if there is none, or several
   */
  Target targetOf(String name) {
    Target target = find(name);
    if (target == null) {
      throw new IllegalArgumentException(whyStray(name));
    }
    return target;
  }

  private @Nullable Target find(String name) {
    if (named(name).size() == 1) {
      return new Target(named(name).iterator().next(), "");
    }
    for (int at = name.indexOf(GroupKeys.FOR); at >= 0; at = name.indexOf(GroupKeys.FOR, at + 1)) {
      Set<Site> meant = named(name.substring(0, at));
      Optional<String> keys = GroupKeys.parse(name.substring(at + GroupKeys.FOR.length()));
      if (meant.size() == 1 && grouped.containsAll(meant) && keys.isPresent()) {
        return new Target(meant.iterator().next(), keys.get());
      }
    }
    return null;
  }

  private static Site siteOf(LabelCatalogue.Item item) {
    return new Site(item.packageName(), Origin.of(item.name(), item.place()));
  }

  private String whyStray(String name) {
    if (!named(name).isEmpty()) {
      return "%s could mean the label at any of %s. Put its package in front, or rename one."
          .formatted(
              FactText.quote(name),
              named(name).stream().map(site -> site.origin().place().toString()).sorted().toList());
    } else if (catalogues.isEmpty()) {
      return "these rules were translated before labels could be given values. Translate them again.";
    }
    return "there is no label %s to give a value. %s"
        .formatted(
            FactText.quote(name),
            Spelling.nearest(name, index().keySet())
                .map(nearest -> "Did you mean " + FactText.quote(nearest) + "?")
                .orElse(
                    "Name an uncertain label, or a rule whose label is plain numbers. One group of a label with per is named as in: Faults for \"acme\"."));
  }

  private Set<Site> named(String name) {
    return index().getOrDefault(name, Set.of());
  }

  private Map<String, Set<Site>> index() {
    if (byName == null) {
      byName = new TreeMap<>();
      grouped = new HashSet<>();
      for (String catalogue : catalogues) {
        for (LabelCatalogue.Item item : LabelCatalogue.decode(catalogue)) {
          Site site = siteOf(item);
          if (item.grouped()) {
            grouped.add(site);
          }
          for (String name : List.of(item.name(), item.packageName() + "." + item.name())) {
            byName.computeIfAbsent(name, key -> new HashSet<>()).add(site);
          }
        }
      }
    }
    return byName;
  }
}
