package io.credence.drools;

import io.credence.aproblog.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/**
 * Rules, with the facts that a {@link SessionWalk} may insert and the ways in which it may change
 * them. To cover a new construct, add one to {@link LiveSessionTest#scenarios}.
 */
final class Scenario {

  /** Changes a fact in place, and names the properties that it changed; none means all. */
  interface Edit<T> {
    String[] apply(T fact, Random random);
  }

  /** A kind of fact. An update gives a new one, or edits the old one if the kind has an edit. */
  record Kind<T>(Function<Random, T> maker, Edit<T> edit) {}

  final String uncertainRules;
  final List<Kind<?>> kinds = new ArrayList<>();
  final Map<String, Function<Random, Object>> globals = new TreeMap<>();
  String ordinaryRules = "";
  Settings settings = Rules.FIRST_ORDER;
  int mostFacts = 24;
  BiConsumer<KieSession, KieSession> comparison = (live, fresh) -> {};

  private final String name;
  private KieBase live;
  private KieBase fresh;

  Scenario(String name, String uncertainRules) {
    this.name = name;
    this.uncertainRules = uncertainRules;
  }

  /** A kind of fact that is only ever replaced. Give a kind twice to have more of it. */
  Scenario facts(Function<Random, Object> maker) {
    return facts(maker, null);
  }

  <T> Scenario facts(Function<Random, T> maker, Edit<T> edit) {
    kinds.add(new Kind<>(maker, edit));
    return this;
  }

  /** A global that the rules declare, and that the walk sets now and then. */
  Scenario global(String name, Function<Random, Object> maker) {
    globals.put(name, maker);
    return this;
  }

  /** Rules for the live session alone. {@code check.accept( fact )} compares it from inside. */
  Scenario ordinary(String rules) {
    ordinaryRules = rules;
    return this;
  }

  Scenario settings(Settings chosen) {
    settings = chosen;
    return this;
  }

  Scenario mostFacts(int most) {
    mostFacts = most;
    return this;
  }

  /** A further comparison of the live session with a fresh one, between firings. */
  Scenario comparing(BiConsumer<KieSession, KieSession> liveAndFresh) {
    comparison = liveAndFresh;
    return this;
  }

  String liveRules() {
    return uncertainRules + SessionWalk.RULES + ordinaryRules;
  }

  KieBase live() {
    live = live == null ? Rules.load(settings, liveRules()) : live;
    return live;
  }

  KieBase fresh() {
    fresh = fresh == null ? Rules.load(settings, uncertainRules) : fresh;
    return fresh;
  }

  @Override
  public String toString() {
    return name;
  }
}
