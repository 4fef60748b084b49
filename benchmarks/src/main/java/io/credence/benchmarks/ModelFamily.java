package io.credence.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes random aProbLog programs of several kinds, small enough to be solved exactly. */
enum ModelFamily {
  /** And, or and not gates over shared events, of which the top may be as rare as 10⁻¹². */
  FAULT_TREES {
    @Override
    void write(Text out) {
      int events = out.between(20, 50);
      double rate = out.pick(0.1, 0.01, 0.01, 0.001);
      List<String> open = new ArrayList<>();
      for (int i = 0; i < events; i++) {
        out.line("%s::e%d.", out.label(rate * out.pick(0.3, 1, 3)), i);
        open.add("e" + i);
      }
      List<String> all = new ArrayList<>(open);
      while (open.size() > 1) {
        String gate = "g" + all.size();
        List<String> inputs = new ArrayList<>();
        for (int i = out.between(2, 3); i > 0 && !open.isEmpty(); i--) {
          inputs.add(open.remove(0));
        }
        boolean and = out.chance(0.4);
        if (out.chance(0.6)) {
          inputs.add((and && out.chance(0.3) ? "\\+" : "") + all.get(out.below(all.size())));
        }
        out.line("%s :- %s.", gate, String.join(and ? ", " : "; ", inputs));
        open.add(gate);
        all.add(gate);
      }
      if (out.chance(0.25)) {
        out.line("evidence(%s).", open.get(0));
        IntStream.range(0, events).forEach(event -> out.line("query(e%d).", event));
      } else {
        out.line("query(%s).", open.get(0));
      }
    }
  },

  /** Nodes with several states, skewed and partly certain tables, and observed nodes. */
  BAYESIAN_NETWORKS {
    @Override
    void write(Text out) {
      int[] states = new int[out.between(10, 22)];
      int[] world = new int[states.length];
      for (int node = 0; node < states.length; node++) {
        states[node] = out.between(2, 3);
        int[] parents = out.some(Math.min(node, out.between(1, 2)), node);
        int rows = IntStream.of(parents).map(p -> states[p]).reduce(1, (a, b) -> a * b);
        for (int row = 0; row < rows; row++) {
          StringBuilder body = new StringBuilder("true");
          boolean actual = true;
          int rest = row;
          for (int parent : parents) {
            body.append(", n%d(%d)".formatted(parent, rest % states[parent]));
            actual &= world[parent] == rest % states[parent];
            rest /= states[parent];
          }
          int chosen = out.choice("n" + node, states[node], body.toString());
          world[node] = actual ? chosen : world[node];
        }
        boolean seen = node > 3 && out.chance(0.3);
        out.line(seen ? "evidence(n%d(%d))." : "query(n%d(_)).", node, world[node]);
      }
    }
  },

  /** Reaching sites over links that fail, some with a site known to be reached or cut off. */
  TWO_WAY_NETWORKS {
    @Override
    void write(Text out) {
      int sites = out.between(6, 10);
      double up = out.pick(0.5, 0.9, 0.9, 0.99);
      for (int site = 1; site < sites; site++) {
        for (int other : out.some(Math.min(site, 2), site)) {
          out.line("%s::link(%d,%d).", out.label(up), other, site);
        }
      }
      out.line("reach(0). reach(Y) :- reach(X), link(X,Y). reach(Y) :- reach(X), link(Y,X).");
      out.line("query(reach(_)).");
      if (out.chance(0.4)) {
        out.line("evidence(reach(%d), %s).", sites - 1, out.chance(0.5));
      }
    }
  },

  /** Loops of uncertain rules with evidence inside them, and comparisons of chosen numbers. */
  SMALL_PROGRAMS {
    @Override
    void write(Text out) {
      int people = out.between(4, 7);
      out.line("who(P) :- between(1,%d,P).", people);
      switch (out.below(3)) {
        case 0 -> {
          out.line("%s::ill(P) :- who(P).", out.label(out.pick(0.01, 0.2)));
          out.line("%s::ill(P) :- ill(Q), who(P), P \\= Q, abs(P-Q) < 3.", out.label(0.3));
          out.line(
              "%s::cough(P) :- ill(P). %s::cough(P) :- who(P).", out.label(0.7), out.label(0.05));
          out.line("evidence(ill(1)). evidence(cough(3)). evidence(\\+cough(4)). query(ill(_)).");
        }
        case 1 -> {
          out.line("%s::met(A,B) :- who(A), who(B), A < 5, B < 6, A \\= B.", out.label(0.3));
          out.line("knows(A,B) :- met(A,B). knows(A,C) :- knows(A,B), met(B,C).");
          out.line("query(knows(1,_)).");
        }
        default -> {
          IntStream.rangeClosed(1, 4).forEach(p -> out.choice("skill" + p, 4, "true"));
          IntStream.rangeClosed(1, 4).forEach(p -> out.line("skill(%d,S) :- skill%d(S).", p, p));
          out.line("%s::lucky(P,G) :- who(P).", out.label(0.2));
          out.line("beats(A,B,G) :- skill(A,X), skill(B,Y), (X > Y ; lucky(A,G), \\+lucky(B,G)).");
          out.line("evidence(beats(1,2,1)). evidence(beats(2,3,2)). evidence(beats(3,1,3)).");
          out.line("query(beats(1,4,4)). query(beats(2,1,4)). query(skill1(_)).");
        }
      }
    }
  },

  /** Rare causes that compete to explain findings. */
  DIAGNOSIS {
    @Override
    void write(Text out) {
      int causes = out.between(15, 40);
      for (int cause = 0; cause < causes; cause++) {
        out.line("%s::cause(%d).", out.label(out.pick(0.001, 0.005, 0.02)), cause);
      }
      for (int finding = out.between(6, 14); finding > 0; finding--) {
        out.line("%s::finding(%d).", out.label(0.005), finding);
        for (int cause : out.some(out.between(3, 8), causes)) {
          out.line(
              "%s::finding(%d) :- cause(%d).", out.label(out.pick(0.2, 0.5, 0.9)), finding, cause);
        }
        out.line("evidence(finding(%d), %s).", finding, out.chance(0.6));
      }
      out.line("query(cause(_)).");
    }
  },

  /** Payments that tie cards to shops, most of them observed. */
  SHOPS {
    @Override
    void write(Text out) {
      int payments = out.between(70, 160);
      int shops = out.between(3, 6);
      out.line("%s::stolen(C) :- between(0,%d,C).", out.label(0.03), payments / 5);
      out.line("%s::crooked(S) :- between(0,%d,S).", out.label(0.04), shops - 1);
      out.line("%s::fraud(P) :- paid(P,C,_), stolen(C).", out.label(0.45));
      out.line("%s::fraud(P) :- paid(P,_,S), crooked(S).", out.label(0.3));
      out.line("%s::disputed(P) :- fraud(P).", out.label(0.77));
      out.line("%s::disputed(P) :- paid(P,_,_).", out.label(0.02));
      out.line("%s::review(P) :- paid(P,_,_), P < 9, fraud(P).", out.label(0.5));
      for (int payment = 0; payment < payments; payment++) {
        int card = out.below(payments / 5);
        int shop = out.below(shops);
        out.line("paid(%d,%d,%d).", payment, card, shop);
        if (out.chance(0.8)) {
          out.line(
              "evidence(disputed(%d), %s).",
              payment, out.chance(card == 0 || shop == 0 ? 0.15 : 0.03));
        }
      }
      out.line("query(stolen(_)). query(crooked(_)). query(fraud(_)). query(review(_)).");
    }
  },

  /** Any rules: loops, negation of earlier strata, choices, and little or much evidence. */
  AT_RANDOM {
    @Override
    void write(Text out) {
      int atoms = 4 * out.between(2, 4);
      for (int head = 0; head < atoms; head++) {
        out.line("%s::a%d.", out.label(out.pick(0.01, 0.1, 0.5)), head);
        for (int rule = out.between(0, 2); rule > 0; rule--) {
          int stratum = head / 4 * 4;
          String body = "a" + out.below(stratum + 4);
          body += stratum > 0 && out.chance(0.5) ? ", \\+a" + out.below(stratum) : "";
          switch (out.below(3)) {
            case 0 -> out.line("a%d :- %s, a%d.", head, body, out.below(stratum + 4));
            case 1 -> out.line("%s::a%d :- %s.", out.label(out.pick(0.2, 0.9)), head, body);
            default -> out.line("0.3::a%d; 0.6::a%d :- %s.", head, stratum + out.below(4), body);
          }
        }
        out.line(out.chance(0.15) ? "evidence(a%d, %s)." : "query(a%d).", head, out.chance(0.7));
      }
      for (int sign = out.chance(0.5) ? 60 : 0; sign > 0; sign--) {
        out.line("0.3::s%d. 0.2::s%d :- a%d, a%d.", sign, sign, out.below(atoms), out.below(2));
        out.line("evidence(s%d, %s).", sign, out.chance(0.35));
      }
    }
  },

  /** Many disputes, which one or two rare breaches, many shops or many cards can each explain. */
  RIVAL_EXPLANATIONS {
    @Override
    void write(Text out) {
      int shops = out.between(6, 11);
      int cards = out.between(12, 24);
      double harm = out.pick(0.7, 0.8, 0.9);
      double skimming = out.pick(0.05, 0.2);
      out.line("%s::skimmed(S) :- between(1,%d,S).", out.label(skimming), shops);
      out.line("%s::stolen(C) :- between(1,%d,C).", out.label(out.pick(0.02, 0.3)), cards);
      out.line("%s::fraud(P) :- paid(P,_,S), skimmed(S).", harm);
      out.line("%s::fraud(P) :- paid(P,C,_), stolen(C).", out.label(0.7));
      out.line("%s::fraud(P) :- paid(P,_,_).", out.label(0.01));
      int breaches = out.between(1, 2);
      for (int breach = 0; breach < breaches; breach++) {
        // About as likely as that all its shops are skimmed.
        double chance = Math.pow(skimming, (double) shops / breaches) * out.pick(0.03, 1, 30);
        out.line("%s::breach(%d).", Math.min(0.1, chance), breach);
      }
      out.line("%s::fraud(P) :- paid(P,_,S), B is S mod %d, breach(B).", harm, breaches);
      for (int card = 1, payment = 0; card <= cards; card++) {
        for (int shop : out.some(out.between(3, 5), shops)) {
          out.line("paid(%d,%d,%d).", ++payment, card, shop + 1);
          out.line("evidence(fraud(%d), %s).", payment, out.chance(harm));
        }
      }
      out.line("query(breach(_)). query(skimmed(_)). query(stolen(1)).");
    }
  },

  /**
   * An event with about equally likely causes, of one or two rare facts or up to 45 common ones.
   */
  LONG_CAUSES {
    @Override
    void write(Text out) {
      double rarity = out.pick(1e-4, 1e-7, 1e-10);
      boolean signs = out.chance(0.5);
      for (int cause = out.between(2, 3); cause > 0; cause--) {
        int length = cause == 1 ? out.between(20, 45) : (int) out.pick(1, 2, 3, 12, 30);
        double each = Math.pow(rarity * out.pick(0.1, 0.3, 1), 1.0 / length);
        boolean chained = out.chance(0.5);
        List<String> needed = new ArrayList<>();
        for (int i = 0; i < length; i++) {
          String fact = "f%d_%d".formatted(cause, i);
          boolean negated = !chained && out.chance(0.3);
          String body = chained && i > 0 ? " :- " + needed.remove(0) : "";
          String label =
              i == 0 ? out.label(negated ? 1 - each : each) : "" + (negated ? 1 - each : each);
          out.line("%s::%s%s.", label, fact, body);
          needed.add(negated ? "\\+" + fact : fact);
          if (signs && out.chance(0.7)) {
            out.line("0.3::s%s. 0.1::s%s :- %s, f1_%d.", fact, fact, fact, out.below(12));
            out.line("evidence(s%s, %s).", fact, out.chance(0.35));
          }
        }
        out.line("cause(%d) :- %s.", cause, String.join(", ", needed));
      }
      out.line("event :- cause(_).");
      out.line(signs || out.chance(0.6) ? "evidence(event). query(cause(_))." : "query(event).");
    }
  };

  /** A program as it is written, and the random numbers behind it. */
  static final class Text {
    private final StringBuilder text = new StringBuilder();
    private final Random random;

    private Text(long seed) {
      random = new Random(seed * 0x9E3779B97F4A7C15L);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    void line(String format, Object... values) {
      text.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    int below(int bound) {
      return random.nextInt(bound);
    }

    int between(int least, int most) {
      return least + below(most - least + 1);
    }

    boolean chance(double probability) {
      return random.nextDouble() < probability;
    }

    double pick(double... values) {
      return values[below(values.length)];
    }

    /** So many different numbers below the bound. */
    int[] some(int count, int bound) {
      List<Integer> all = IntStream.range(0, bound).boxed().collect(Collectors.toList());
      Collections.shuffle(all, random);
      return all.stream().limit(count).mapToInt(Integer::intValue).toArray();
    }

    /** A Beta with this mean, whose rarer outcome was seen from once to thirty times. */
    String label(double mean) {
      double strength = pick(1, 3, 10, 30) / Math.min(mean, 1 - mean);
      return String.format(Locale.ROOT, "beta(%.4f,%.4f)", mean * strength, (1 - mean) * strength);
    }

    /** Writes a choice among the values of an atom, and draws one. */
    int choice(String atom, int values, String body) {
      int chosen = below(values);
      if (!body.equals("true") && chance(0.15)) {
        line("%s(%d) :- %s.", atom, chosen, body);
        return chosen;
      }
      List<String> heads = new ArrayList<>();
      double total = 0;
      for (int value = 0; value < values; value++) {
        double weight = pick(1, 2, 10, 60);
        heads.add("dir(%s)::%s(%d)".formatted(weight, atom, value));
        total += weight;
        chosen = chance(weight / total) ? value : chosen;
      }
      line("%s :- %s.", String.join("; ", heads), body);
      return chosen;
    }
  }

  abstract void write(Text out);

  /** The program that this seed selects. */
  String program(long seed) {
    Text out = new Text(seed * 7 + name().length());
    write(out);
    return out.text.toString();
  }
}
