package io.credence.drools;

import static io.credence.drools.Rules.assertProbability;
import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.Problem.Kind;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import io.credence.drools.spi.build.RuleBuild;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.builder.Message;
import org.kie.api.builder.ReleaseId;
import org.kie.api.runtime.KieContainer;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** A live session through new versions of its rules, new globals and deleted conclusions. */
class RedeployTest {
  private static final KieServices KIE = KieServices.get();
  private static final int STEPS = Integer.getInteger("credence.test.steps", 120) / 2;

  /** Each place in which a rule can read a global: a label, a head, and each kind of condition. */
  private static final String WALKED =
      """
      global Double rate;
      global Integer least;
      global java.util.List watched;
      uncertain Calm( n : int ) base rate 0.25
      uncertain label Spreads probability( rate / 2 )
      uncertain rule "heats" probability( rate ) when Mark( $n : n, n >= least ) then Hot( $n ) end
      uncertain rule "spreads" label Spreads
        when $l : Link( target > 0, source memberOf watched ) Hot( n == $l.source ) then Hot( $l.target ) end
      uncertain rule "calms" observed 1 of 3
        when Mark( $n : n ) not Hot( n == $n, n != least ) then Calm( $n ) end
      uncertain rule "wets" when Calm( $n : n ) or Link( $n : source, target == 3 ) then Wet( ( $n + least ) % 4 ) end
      evidence rule "seen" likelihood( 0.9, rate ) when Long( $n : intValue ) then Calm( $n ) end
      """;

  private static final String RAIN =
      """
      declare Cloud n : int end
      uncertain Rain( n : int ) base rate 0.25
      uncertain Flood( n : int )
      uncertain rule "clouds" probability( 0.5 ) when Cloud( $n : n ) then Rain( $n ) end
      uncertain rule "marks" observed 0 of 2 when Mark( $n : n ) then Rain( $n ) end
      uncertain rule "floods" probability( 0.5 ) when Rain( $n : n ) or Link( $n : source ) then Flood( $n ) end
      rule "reports" when Rain() then end
      """;

  private final String artifact = "rules-" + UUID.randomUUID();
  private int versions;

  @Test
  void aWalkAgreesWithAFreshSessionOfEachVersion() {
    Scenario first = scenario(WALKED);
    KieContainer container = KIE.newKieContainer(version(first.liveRules()));
    SessionWalk walk =
        new SessionWalk(first, container.newKieSession(), 5).withDeletedConclusions().walk(STEPS);
    Scenario second = scenario(WALKED.replace("0.25", "0.125").replace("1 of 3", "2 of 3"));
    update(container, second.liveRules());
    walk.redeployed(second).walk(STEPS);

    assertThat(walk.conclusionsReturned).isGreaterThan(STEPS / 4);
    assertThat(walk.conclusionsCompared).isGreaterThan(2 * walk.checks);
  }

  private static Scenario scenario(String rules) {
    return new Scenario("globals", rules)
        .ordinary("rule \"reports\" when $f : Calm() then check.accept( $f ); end")
        .mostFacts(14)
        .global("rate", r -> (1 + r.nextInt(4)) / 5.0)
        .global("least", r -> r.nextInt(3))
        .global("watched", r -> List.of(r.nextInt(4), r.nextInt(4)))
        .facts(r -> new Mark(r.nextInt(4)), LiveSessionTest::move)
        .facts(r -> new Mark(r.nextInt(4)), LiveSessionTest::move)
        .facts(r -> new Link(r.nextInt(4), r.nextInt(4)), LiveSessionTest::redirect)
        .facts(r -> LiveSessionTest.distinct(r, r.nextInt(4)));
  }

  /** The executable model redefines every declared class in every new version, as for plain DRL. */
  @Test
  void inputsOutlastANewBaseRateAndOrphansAreAProblem() throws ReflectiveOperationException {
    KieContainer container = KIE.newKieContainer(version(RAIN));
    KieSession session = container.newKieSession();
    Object cloud = fact(container, "Cloud", 3);
    FactHandle cloudHandle = session.insert(cloud);
    session.insert(new Mark(1));
    session.insert(new Mark(2));
    session.insert(Evidence.of((UncertainFact) fact(container, "Rain", 1), true));
    session.insert(Uncertain.of((UncertainFact) fact(container, "Rain", 4), 0.75));
    session.fireAllRules();
    assertProbability(session, "Rain(2)", 0.5 / 4);

    update(container, RAIN.replace("0.25", "0.125").replace("0 of 2", "0 of 3"));
    session.fireAllRules();
    assertProbability(session, "Rain(1)", 1);
    assertProbability(session, "Rain(4)", 0.75);
    assertProbability(session, "Rain(2)", 0.25 / 5);
    assertThat(Rules.conclusions(session).get("Rain(4)").getOpinion().baseRate()).isEqualTo(0.125);
    assertCounted(session);
    if (!Rules.EXECUTABLE) {
      assertThat(fact(container, "Cloud", 3)).hasSameClassAs(cloud);
      assertProbability(session, "Rain(3)", 0.5);
      assertThat(problems(session)).isEmpty();
    }

    update(container, RAIN.replace("Cloud n : int", "Cloud n : int = 1"));
    session.fireAllRules();
    assertProbability(session, "Rain(1)", 1);
    assertThat(Rules.facts(session, InferenceProblem.class))
        .singleElement()
        .satisfies(problem -> assertThat(problem.getKind()).isEqualTo(Kind.ORPHANED_FACTS))
        .satisfies(problem -> assertThat(problem.getRules()).containsExactly("clouds"));
    assertCounted(session);

    session.delete(cloudHandle);
    FactHandle stale = session.insert(cloud);
    session.fireAllRules();
    assertThat(problems(session)).containsExactly(Kind.ORPHANED_FACTS);
    session.update(stale, fact(container, "Cloud", 3));
    session.fireAllRules();
    assertThat(problems(session)).isEmpty();
    assertProbability(session, "Rain(3)", 0.5);
    assertCounted(session);
  }

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aRestingFireUntilHaltGoesOnWithTheNewVersion() throws InterruptedException {
    String rules =
        """
        global java.util.Queue seen;
        uncertain Rain( n : int )
        uncertain rule "marks" probability( 0.5 ) when Mark( $n : n ) then Rain( $n ) end
        rule "reports" when Rain( $p : probability ) then seen.add( $p ); end
        """;
    KieContainer container = KIE.newKieContainer(version(rules));
    KieSession session = container.newKieSession();
    BlockingQueue<Double> seen = new LinkedBlockingQueue<>();
    session.setGlobal("seen", seen);
    session.insert(new Mark(1));
    CompletableFuture<Void> firing = CompletableFuture.runAsync(() -> session.fireUntilHalt());
    assertThat(seen.take()).isEqualTo(0.5);

    update(container, rules.replace("0.5", "0.25"));
    assertThat(seen.take()).isEqualTo(0.25);
    session.insert(new Mark(1));
    assertThat(seen.take()).isEqualTo(1 - 0.75 * 0.75);
    session.halt();
    firing.join();
  }

  @Test
  void removingARuleRemovesEachBranchOfIt() {
    KieBase base = Rules.load(RAIN);
    KieSession session = Rules.run(base, new Mark(1), new Link(2, 2));
    assertProbability(session, "Flood(2)", 0.5);

    base.removeRule("acme", "floods");
    session.fireAllRules();
    assertThat(Rules.conclusions(session)).containsOnlyKeys("Rain(1)");
    assertThat(Rules.conclusions(Rules.run(base, new Link(2, 2)))).isEmpty();
  }

  private static void assertCounted(KieSession session) {
    List<Object> listed = new ArrayList<>();
    session.getObjects().forEach(listed::add);
    assertThat(session.getFactCount()).isEqualTo(listed.size());
    assertThat(session.getObjects().stream().toList()).hasSameSizeAs(listed);
  }

  private static List<Kind> problems(KieSession session) {
    return Rules.facts(session, InferenceProblem.class).stream()
        .map(InferenceProblem::getKind)
        .toList();
  }

  private static Object fact(KieContainer container, String name, int n)
      throws ReflectiveOperationException {
    Class<?> type = container.getClassLoader().loadClass("acme." + name);
    Object fact = type.getConstructor().newInstance();
    type.getMethod("setN", int.class).invoke(fact, n);
    return fact;
  }

  private void update(KieContainer container, String rules) {
    assertThat(container.updateToVersion(version(rules)).getMessages(Message.Level.ERROR))
        .isEmpty();
  }

  private ReleaseId version(String rules) {
    byte[] text = (Rules.HEADER + rules).getBytes(StandardCharsets.UTF_8);
    KieFileSystem files =
        Credence.loader()
            .withSettings(Rules.FIRST_ORDER)
            .addTo(
                KIE.newKieFileSystem(),
                KIE.getResources().newByteArrayResource(text).setSourcePath("rules.udrl"));
    ReleaseId id = KIE.newReleaseId("acme", artifact, String.valueOf(++versions));
    assertThat(
            RuleBuild.errorsOf(
                KIE.newKieBuilder(files.generateAndWritePomXML(id)), Rules.EXECUTABLE))
        .isEmpty();
    return id;
  }
}
