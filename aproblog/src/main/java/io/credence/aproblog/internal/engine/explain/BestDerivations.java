package io.credence.aproblog.internal.engine.explain;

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

/**
 * The query's most probable derivations. The search treats choices and negations as independent,
 * each with its chance given the evidence; what it finds is then ranked by exact probability.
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
  private final EvidenceLikelihood likelihood;

  private BestDerivations(Inquiry inquiry) {
    this.inquiry = inquiry;
    slice = inquiry.slice.withOwnUnknowns();
    slice.evidence.forEach(seen -> (seen.value() ? seenTrue : seenFalse).add(seen.atom()));
    evidence = inquiry.compile(List.of(), slice.evidence);
    likelihood = EvidenceLikelihood.of(evidence);
    Set<Atom> negated = new LinkedHashSet<>();
    slice.program.rules().forEach(rule -> negated.addAll(List.of(rule.negative())));
    if (!negated.isEmpty()) {
      List<Atom> asked = List.copyOf(negated);
      Marginals answers = Marginals.of(inquiry.compile(asked, slice.evidence), inquiry.atMeans());
      for (int i = 0; i < asked.size(); i++) {
        absent.put(asked.get(i), 1 - answers.estimates().get(i).mean());
      }
    }
  }

  /** The derivations of a query whose probability is above 0. */
  public static List<Derivation> of(Inquiry inquiry) {
    try {
      return new BestDerivations(inquiry).find();
    } catch (InputException problem) {
      inquiry.notes.add("The derivations are left out: " + problem.reason());
      return List.of();
    }
  }

  private List<Derivation> find() {
    DerivationSearch search =
        new DerivationSearch(new WayGraph(slice.query, seenTrue, this::chance));
    List<Ranked> ranked = new ArrayList<>();
    long start = inquiry.spent();
    int tried = 0;
    while (search.hasMore()
        && (ranked.size() < MOST_SHOWN || tried < MOST_RANKED)
        && (tried < MOST_SHOWN || inquiry.spent() - start < RULES_FOR_RANKING)) {
      for (List<Way> ways : search.take(1)) {
        double log = logProbability(ways);
        if (log > Double.NEGATIVE_INFINITY) {
          ranked.add(new Ranked(ways, log));
        }
      }
      tried++;
    }
    inquiry.spend(search.edgeVisits() / EDGE_VISITS_PER_RULE);
    ranked.sort(Comparator.comparingDouble(each -> -(float) each.logProbability));
    if (search.wasCutShort() || (search.hasMore() && ranked.size() < MOST_SHOWN)) {
      inquiry.notes.add("The search for derivations was cut short, so likelier ones may exist.");
    } else if (search.hasMore() || ranked.size() > MOST_SHOWN) {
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

  private double chance(Way way) {
    if (seenFalse.contains(way.head())) {
      return 0;
    }
    double chance = way.mean();
    double[] counts = likelihood.expectedCounts().get(way.rule().unknown());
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

  /** P(choices) × P(negations, evidence | choices) / P(evidence), as a log. */
  private double logProbability(List<Way> ways) {
    double log = -likelihood.log();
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
