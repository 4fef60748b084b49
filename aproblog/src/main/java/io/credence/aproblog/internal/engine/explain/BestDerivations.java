package io.credence.aproblog.internal.engine.explain;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Explanation.Derivation;
import io.credence.aproblog.Explanation.Step;
import io.credence.aproblog.InputException;
import io.credence.aproblog.internal.engine.infer.Decomposition;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.query.EvidenceLikelihood;
import io.credence.aproblog.spi.query.Marginals;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The query's most probable minimal derivations. The search treats choices and negations as
 * independent, each with its chance given the evidence; what it finds is then ranked by exact
 * probability.
 */
public final class BestDerivations {
  private static final int MOST_SHOWN = 5;
  private static final int MOST_RANKED = 25;
  private static final long RULES_FOR_RANKING = 100_000;
  private static final int EDGE_VISITS_PER_RULE = 30;

  /** A chance that is this small a part of the label's mean is rounding. */
  private static final double ROUNDING = 1e-12;

  private record Ranked(List<Way> ways, double logProbability) {}

  private final Inquiry inquiry;
  private final Slice slice;
  private final Set<Atom> seenTrue = new HashSet<>();
  private final Set<Atom> seenFalse = new HashSet<>();

  /** For each negated atom, the chance that it is false. */
  private final Map<Atom, Double> absent = new HashMap<>();

  private final Decomposition evidence;

  /** Null if the evidence is over the budget. */
  private final @Nullable EvidenceLikelihood likelihood;

  /** Whether the query is approximate, so that what is over the budget may be sampled. */
  private final boolean approximate;

  private BestDerivations(Inquiry inquiry, boolean approximate) {
    this.inquiry = inquiry;
    this.approximate = approximate;
    slice = inquiry.slice.withOwnUnknowns();
    slice.evidence.forEach(seen -> (seen.value() ? seenTrue : seenFalse).add(seen.atom()));
    evidence = inquiry.compile(List.of(), slice.evidence);
    likelihood = ifExact(() -> EvidenceLikelihood.of(evidence));
    Set<Atom> negated = new LinkedHashSet<>();
    slice.program.rules().forEach(rule -> negated.addAll(List.of(rule.negative())));
    if (!negated.isEmpty()) {
      List<Atom> asked = List.copyOf(negated);
      Marginals answers =
          Marginals.of(
              inquiry.compile(asked, slice.evidence),
              inquiry.atMeans().withApproximate(approximate));
      for (int i = 0; i < asked.size(); i++) {
        absent.put(asked.get(i), 1 - answers.estimates().get(i).mean());
      }
    }
  }

  /** The derivations of a query whose probability is above 0, and may be {@code approximate}. */
  public static List<Derivation> of(Inquiry inquiry, boolean approximate) {
    try {
      return new BestDerivations(inquiry, approximate).find();
    } catch (InputException problem) {
      inquiry.notes.add("The derivations are left out: " + problem.reason());
      return List.of();
    }
  }

  /** Null if the work is over the budget, and sampling may stand in for it. */
  private <T> @Nullable T ifExact(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException problem) {
      if (!approximate) {
        throw problem;
      }
      return null;
    }
  }

  private List<Derivation> find() {
    DerivationSearch search =
        new DerivationSearch(new WayGraph(slice.query, seenTrue, this::chance));
    List<Ranked> ranked = new ArrayList<>();
    List<List<Way>> unranked = new ArrayList<>();
    long start = inquiry.spent();
    for (int tried = 0;
        (ranked.size() + unranked.size() < MOST_SHOWN || tried < MOST_RANKED)
            && (tried <= MOST_SHOWN || inquiry.spent() - start < RULES_FOR_RANKING);
        tried++) {
      List<Way> ways = search.next();
      if (ways.isEmpty()) {
        break;
      }
      EvidenceLikelihood given = unranked.isEmpty() ? likelihood : null;
      Double log = given == null ? null : ifExact(() -> logProbability(ways) - given.log());
      if (log == null) {
        unranked.add(ways);
      } else if (log > Double.NEGATIVE_INFINITY) {
        ranked.add(new Ranked(ways, log));
      }
    }
    if (!unranked.isEmpty()) {
      ranked.addAll(sampled(unranked));
    }
    inquiry.spend(search.edgeVisits() / EDGE_VISITS_PER_RULE);
    ranked.sort(Comparator.comparingDouble(each -> -(float) each.logProbability));
    if (search.wasCutShort() || (search.hasMore() && ranked.size() <= MOST_SHOWN)) {
      inquiry.notes.add("The search for derivations was cut short, so likelier ones may exist.");
    } else if (ranked.size() > MOST_SHOWN) {
      inquiry.notes.add("There are more derivations than the " + MOST_SHOWN + " shown.");
    }
    StepList listing = new StepList(absent);
    List<Derivation> shown = new ArrayList<>();
    for (Ranked each : ranked.subList(0, Math.min(MOST_SHOWN, ranked.size()))) {
      List<Step> steps = listing.of(each.ways);
      shown.add(new Derivation(Math.min(1, Math.exp(each.logProbability)), steps));
    }
    if (listing.wasCutShort()) {
      inquiry.notes.add("Only the first " + StepList.MOST_STEPS + " steps of each are shown.");
    }
    return shown;
  }

  /**
   * Asks the approximation for an atom for each derivation. Those that it never saw are left out.
   */
  private List<Ranked> sampled(List<List<Way>> derivations) {
    Map<Rule, Atom[]> choices = new HashMap<>();
    List<Atom> asked = new ArrayList<>();
    for (List<Way> ways : derivations) {
      Atom[] made =
          ways.stream()
              .filter(way -> way.rule().unknown() != null)
              .map(way -> choices.computeIfAbsent(way.rule(), this::separateChoice)[way.outcome()])
              .toArray(Atom[]::new);
      Atom[] denied =
          ways.stream()
              .flatMap(way -> Arrays.stream(way.rule().negative()))
              .distinct()
              .toArray(Atom[]::new);
      Atom[] all = {Atom.auxiliary("derivation " + asked.size())};
      slice.program.add(new Rule(all, made, denied, null, ways.get(0).rule().origin(), null));
      asked.add(all[0]);
    }
    List<Estimate> found =
        Marginals.of(
                inquiry.compile(asked, slice.evidence), inquiry.atMeans().withApproximate(true))
            .orThrow();
    List<Ranked> seen = new ArrayList<>();
    for (int i = 0; i < found.size(); i++) {
      if (Inquiry.standsOut(found.get(i).mean(), found.get(i).variance())) {
        seen.add(new Ranked(derivations.get(i), Math.log(found.get(i).mean())));
      }
    }
    inquiry.notes.add(
        "The derivations' probabilities are approximate too."
            + (seen.size() < Math.min(MOST_SHOWN, found.size())
                ? " Some were too rare for the samples to show."
                : ""));
    return seen;
  }

  /** Gives the rule's outcomes atoms of their own, in the slice. */
  private Atom[] separateChoice(Rule rule) {
    List<Rule> parts = rule.withChoiceApart();
    slice.program.remove(rule);
    parts.forEach(slice.program::add);
    return parts.get(0).heads();
  }

  private double chance(Way way) {
    if (seenFalse.contains(way.head())) {
      return 0;
    }
    double chance = way.mean();
    double[] counts =
        likelihood == null ? null : likelihood.expectedCounts().get(way.rule().unknown());
    if (counts != null) {
      // The counts cover the worlds in which the choice matters. In the rest it follows its label.
      chance = counts[way.outcome()] + chance * (1 - Arrays.stream(counts).sum());
      chance = chance < ROUNDING * way.mean() ? 0 : Math.min(1, chance);
    }
    for (Atom atom : way.rule().negative()) {
      chance *= absent.getOrDefault(atom, 1.0);
    }
    return chance;
  }

  /** P(choices) × P(negations, evidence | choices), as a log. */
  private double logProbability(List<Way> ways) {
    double log = 0;
    Map<Unknown, Label> made = new HashMap<>();
    List<Observation> conditions = new ArrayList<>(slice.evidence);
    for (Way way : ways) {
      Rule rule = way.rule();
      Unknown unknown = rule.unknown();
      if (unknown != null) {
        double[] only = new double[rule.heads().length];
        only[way.outcome()] = 1;
        made.put(unknown, Label.exclusive(only));
        log += Math.log(way.mean());
      }
      for (Atom atom : rule.negative()) {
        conditions.add(new Observation(atom, false, rule.origin(), null));
      }
    }
    Decomposition compiled = evidence;
    if (conditions.size() > slice.evidence.size()) {
      compiled = inquiry.compile(List.of(), conditions);
    } else {
      inquiry.spend(1 + conditions.size() / 2);
    }
    return log
        + EvidenceLikelihood.of(
                compiled.relabelled(unknown -> made.getOrDefault(unknown, unknown.label())))
            .log();
  }
}
