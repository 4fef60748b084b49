package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.beta.Opinion;
import io.credence.drools.shop.Customer;
import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import io.credence.drools.shop.Sensor;
import io.credence.drools.shop.Wet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Random changes, from Java and from consequences, each followed by a comparison with a fresh
 * session. Ordinary rules of every precedence make the same comparison from inside the agenda.
 */
class LiveSessionTest {
  private static final int NUMBERS = 4;
  private static final int STEPS = 150;

  private static final String UNCERTAIN =
      """
      uncertain Calm( n : int )
      uncertain Watched( customer : Customer )
      uncertain rule "starts" observed $s.hits of $s.trials when $s : Sensor() then Hot( $s.id ) end
      uncertain rule "spreads" observed 7 of 9 when $l : Link() Hot( n == $l.source ) then Hot( $l.target ) end
      uncertain rule "either" when $m : Mark() then one of Wet( $m.n ) weight 1 Calm( $m.n ) weight 2 end
      uncertain rule "calms" beta( 2, 3 ) when Mark( $n : n ) not Hot( n == $n ) then Calm( $n ) end
      uncertain rule "wets" when Calm( $n : n ) exists ( Link( source == $n, $t : target ) and Wet( n == $t ) )
      then Wet( $n ) end
      uncertain rule "feeds back" probability( 0.5 ) when Link( source == 3, target == 3 ) Calm( n == 3 )
      then Hot( 3 ) end
      uncertain rule "risky" observed 1 of 3 when $c : Customer() Hot( n == $c.age ) then Risky( $c ) end
      uncertain rule "watched" when Risky( $c : customer, customer.name != "c0" ) not Customer( this == $c, age == 0 )
      then Watched( $c ) end
      evidence rule "seen" when Long( $n : intValue ) then not Wet( $n ) end
      """;

  private static final String ORDINARY =
      """
      global java.util.function.Consumer check;
      rule "first" salience 2147483647 when Hot() then check.accept( null ); end
      rule "plain" when $f : UncertainFact() then check.accept( $f ); end
      rule "absent" salience 5 when Mark( $n : n ) not Calm( n == $n ) then check.accept( null ); end
      rule "eager" agenda-group "eager" auto-focus true when Link() then check.accept( null ); end
      rule "grouped" agenda-group "side" when $f : Wet() then check.accept( $f ); end
      rule "refocus" salience 3 when $s : Short() then delete( $s ); drools.setFocus( "side" ); end
      rule "act" salience 4 when $change : Runnable() then check.accept( null ); delete( $change ); $change.run(); end
      rule "turn" salience 1 when $m : Mark( n == 3 ) Hot( n == 3, probability > 0.6 )
      then check.accept( null ); modify( $m ) { setN( 2 ) } end
      rule "logical" when Sensor( id == 0, hits > 2 ) then insertLogical( new Link( 0, 1 ) ); end
      """;

  private static final KieBase LIVE = Rules.load(UNCERTAIN + ORDINARY);
  private static final KieBase FRESH = Rules.load(UNCERTAIN);

  private final KieSession session = LIVE.newKieSession();
  private final List<FactHandle> handles = new ArrayList<>();
  private Random random;
  private int checks;
  private int problems;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aChangedSessionAlwaysAgreesWithAFreshOne(long seed) {
    random = new Random(seed + Long.getLong("credence.test.seed", 0));
    session.setGlobal("check", (Consumer<UncertainFact>) this::check);

    for (int step = 0; step < STEPS; step++) {
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        switch (random.nextInt(8)) {
          case 0, 1 -> session.insert(new Change(this::change));
          case 2 -> session.insert((short) step);
          case 3 -> session.getAgenda().getAgendaGroup("side").setFocus();
          default -> change();
        }
      }
      session.fireAllRules(random.nextInt(4) == 0 ? random.nextInt(3) : -1);
      session.fireAllRules(random.nextInt(4) == 0 ? 0 : -1);
      check(null);
    }
    assertThat(checks).as("checks from inside the agenda").isGreaterThan(2 * STEPS);
    assertThat(problems).as("checks with a problem standing").isBetween(1, checks - STEPS);
  }

  /** A change that a consequence makes. */
  public static final class Change implements Runnable {
    private final Runnable action;

    Change(Runnable action) {
      this.action = action;
    }

    @Override
    public void run() {
      action.run();
    }
  }

  private void change() {
    if (handles.size() < random.nextInt(24) || handles.isEmpty()) {
      handles.add(session.insert(anyFact(random.nextInt(10))));
      return;
    }
    int index = random.nextInt(handles.size());
    FactHandle handle = handles.get(index);
    Object fact = session.getObject(handle);
    if (random.nextBoolean()) {
      session.delete(handles.remove(index));
    } else if (fact instanceof Link link) {
      link.setTarget(number());
      session.update(handle, link, "target");
    } else if (fact instanceof Mark mark) {
      mark.setN(number());
      session.update(handle, mark, "n");
    } else if (fact instanceof Sensor sensor) {
      sensor.setHits(random.nextInt(7));
      session.update(handle, sensor, "hits");
    } else if (fact instanceof Customer customer && random.nextBoolean()) {
      customer.setName("c" + random.nextInt(3));
      customer.setAge(number());
      session.update(handle, customer);
    } else if (fact instanceof Customer customer) {
      session.update(handle, new Customer(customer.getName(), number()));
    } else if (fact instanceof Uncertain || fact instanceof Evidence) {
      session.update(handle, anyFact(fact instanceof Uncertain ? 0 : 1));
    }
  }

  private Object anyFact(int kind) {
    return switch (kind) {
      case 0 -> Uncertain.of(new Wet(number()), Opinion.observed(random.nextInt(4), 3));
      case 1 -> Evidence.of(new Hot(number()), random.nextInt(3) == 0);
      case 2 -> new Mark(number());
      case 3, 4 -> new Sensor(number(), random.nextInt(6), 5);
      case 5, 6 -> new Customer("c" + random.nextInt(3), number());
      case 7 -> 1000L * random.nextInt(1 << 30) << 32 | number();
      default -> new Link(number(), number());
    };
  }

  private int number() {
    return random.nextInt(NUMBERS);
  }

  private void check(UncertainFact matched) {
    checks++;
    KieSession fresh = FRESH.newKieSession();
    session
        .getObjects(fact -> !(fact instanceof UncertainFact || fact instanceof InferenceProblem))
        .forEach(fresh::insert);
    fresh.fireAllRules();
    Map<String, double[]> expected = values(fresh);
    Map<String, double[]> found = values(session);
    int standing = Rules.facts(fresh, InferenceProblem.class).size();
    fresh.dispose();

    problems += Math.min(1, standing);
    assertThat(found.keySet()).isEqualTo(expected.keySet());
    found.forEach(
        (atom, values) ->
            assertThat(values).as(atom).containsExactly(expected.get(atom), within(1e-9)));
    assertThat(Rules.facts(session, InferenceProblem.class)).hasSize(standing);
    if (matched != null) {
      assertThat(Rules.facts(session, UncertainFact.class)).anyMatch(fact -> fact == matched);
    }
  }

  /** A customer's age is no part of its identity, so it is left out of the name. */
  private static Map<String, double[]> values(KieSession of) {
    Map<String, double[]> values = new TreeMap<>();
    Rules.conclusions(of)
        .forEach(
            (atom, fact) -> {
              double[] moments = {fact.getProbability(), fact.getVariance()};
              assertThat(values.put(atom.replaceAll("\",\\d", "\""), moments)).as(atom).isNull();
            });
    return values;
  }
}
