package io.credence.drools.internal.program;

import io.credence.aproblog.Distribution;
import io.credence.aproblog.InputException;
import io.credence.aproblog.Problem;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Summand;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.query.Totals;
import io.credence.aproblog.spi.text.Spelling;
import io.credence.drools.Total;
import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.spi.fact.FactText;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The matches of a session's totals. They stay out of the ground program, so that they tie no facts
 * together and cost no inference; each becomes a rule only when its total is asked for.
 */
public final class TotalMatches {

  /** One total for one value of its keys, with a title such as {@code Defaults("north")}. */
  private record Group(String title, List<@Nullable Object> keys, List<Summand> summands) {}

  /** The totals of one name, and their summands. With a problem there are no totals. */
  public record Sampled(List<Total> totals, List<List<Summand>> sums, @Nullable Problem problem) {}

  private record Declared(Origin origin, boolean keyed) {}

  /** The amount is NaN if it is bad, and the fault may say why. */
  private record Term(
      String total,
      List<@Nullable Object> keys,
      Conditions conditions,
      double amount,
      @Nullable String fault) {}

  private static final Comparator<String> SHORT_FIRST =
      Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

  private final Map<String, Declared> declared = new TreeMap<>();
  private final Map<MatchGrounding, Term> terms = new HashMap<>();
  private Set<String> changed = new HashSet<>(0);

  /** Announces a total. Its name and place are encoded. */
  public void declare(String name, String place, boolean keyed) {
    String plain = URLDecoder.decode(name, StandardCharsets.UTF_8);
    declared.put(plain, new Declared(Origin.of(plain, GeneratedNames.decodePlace(place)), keyed));
  }

  /** Forgets which totals there are, since all the rules are to match afresh. */
  public void forgetDeclared() {
    declared.clear();
  }

  /** The names of the totals, in order. */
  public List<String> names() {
    return List.copyOf(declared.keySet());
  }

  /** The names of the totals whose matches have changed since the last call. */
  public Set<String> takeChanged() {
    Set<String> taken = changed.isEmpty() ? Set.of() : changed;
    changed = taken.isEmpty() ? changed : new HashSet<>(0);
    return taken;
  }

  void put(MatchGrounding grounding, MatchDraft draft) {
    List<@Nullable Object> keys = Objects.requireNonNull(draft.keys);
    terms.put(
        grounding,
        new Term(
            draft.site.origin().name(),
            keys.isEmpty() ? List.of() : keys,
            draft.conditions,
            draft.amount,
            draft.fault));
    changed.add(draft.site.origin().name());
  }

  void remove(MatchGrounding grounding) {
    Term old = terms.isEmpty() ? null : terms.remove(grounding);
    if (old != null) {
      changed.add(old.total);
    }
  }

  Set<MatchGrounding> matches() {
    return terms.keySet();
  }

  private Declared find(String name) {
    Declared found = declared.get(name);
    if (found != null) {
      return found;
    }
    String remedy =
        declared.isEmpty()
            ? "Declare one, as in: total \"Loss\" of $amount when ... end."
            : Spelling.nearest(name, declared.keySet())
                .map(near -> "Did you mean " + FactText.quote(near) + "?")
                .orElse("Name one of: " + String.join(", ", declared.keySet()) + ".");
    throw new IllegalArgumentException(
        "there is no total %s. %s".formatted(FactText.quote(name), remedy));
  }

  /**
   * The total for each value of its keys that some match has; without keys, just one.
   *
   * @throws IllegalArgumentException if there is none of this name
   * @throws InputException if a match has a bad amount
   */
  private List<Group> groups(String name) {
    Declared total = find(name);
    Map<String, Group> groups = new TreeMap<>(SHORT_FIRST);
    if (!total.keyed) {
      groups.put(name, new Group(name, List.of(), new ArrayList<>()));
    }
    List<String> faults = new ArrayList<>();
    terms.forEach(
        (grounding, term) -> {
          if (!term.total.equals(name)) {
            return;
          } else if (Double.isNaN(term.amount)) {
            faults.add(fault(term, grounding));
            return;
          }
          String own =
              total.keyed
                  ? term.keys.stream()
                      .map(FactText::of)
                      .collect(Collectors.joining(",", name + "(", ")"))
                  : name;
          Group group =
              groups.computeIfAbsent(own, key -> new Group(key, term.keys, new ArrayList<>()));
          ConditionLiterals body = ConditionLiterals.of(term.conditions, total.origin, grounding);
          if (body != null) {
            Atom[] head = {Atom.auxiliary(name)};
            Rule holds =
                new Rule(head, body.positive(), body.negative(), null, total.origin, grounding);
            group.summands.add(new Summand(term.amount, holds, body.auxiliary()));
          }
        });
    if (!faults.isEmpty()) {
      faults.sort(SHORT_FIRST);
      throw new InputException(total.origin.place(), faults.get(0));
    }
    return List.copyOf(groups.values());
  }

  /**
   * The summands of the total with this title, or of all those with this name.
   *
   * @throws IllegalArgumentException if there is none
   * @throws InputException if a match has a bad amount
   */
  public List<Summand> summands(String title) {
    String name = nameIn(title);
    return groups(name).stream()
        .filter(group -> title.equals(name) || group.title.equals(title))
        .flatMap(group -> group.summands.stream())
        .toList();
  }

  /**
   * The name of the total that a name or a title means.
   *
   * @throws IllegalArgumentException if there is none
   */
  public String nameIn(String title) {
    if (declared.containsKey(title) || !title.contains("(")) {
      return find(title).origin.name();
    }
    String name =
        declared.keySet().stream()
            .filter(each -> title.startsWith(each + "("))
            .findFirst()
            .orElse(title);
    List<String> titles = groups(name).stream().map(Group::title).toList();
    if (!titles.contains(title)) {
      throw new IllegalArgumentException(
          "nothing adds to %s. Name %s."
              .formatted(
                  title,
                  Spelling.nearest(title, titles)
                      .map(near -> "one such as " + near)
                      .orElse(name + " alone")));
    }
    return name;
  }

  /** Samples the total for each value of its keys. The problem of a bad amount is thrown. */
  public Sampled sample(String name, Scenario scenario, BooleanSupplier halted) {
    List<Group> groups = groups(name);
    List<List<Summand>> sums = groups.stream().map(Group::summands).toList();
    Totals found = Totals.of(scenario, sums, find(name).origin, halted);
    List<Total> totals = new ArrayList<>();
    for (Distribution each : found.distributions()) {
      Group group = groups.get(totals.size());
      totals.add(new Total(name, group.keys, group.title, each));
    }
    return new Sampled(totals, sums, found.problem());
  }

  private static String fault(Term term, MatchGrounding grounding) {
    String facts = grounding.toString();
    return "total %s has a bad %s%s: %s. Correct the facts or globals that it reads, so that it is a finite number."
        .formatted(
            FactText.quote(term.total),
            term.conditions.lacksCount() ? "count" : "amount",
            facts.isEmpty() ? "" : " for " + facts,
            Objects.requireNonNullElse(term.fault, "it could not be computed"));
  }
}
