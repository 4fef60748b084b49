package io.credence.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Times one more payment on a random card of a full session. It is deleted off the clock. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class OneMorePaymentBenchmark {
  @Param({})
  public String file;

  private final Random random = new Random(1);
  private FraudRules rules;
  private KieSession session;
  private int payments;
  private int nextId;
  private Object payment;
  private FactHandle handle;

  @Setup
  public void fill() throws IOException {
    rules = new FraudRules("fraud.udrl");
    session = rules.run(rules.facts(Path.of(file)));
    payments = rules.frauds(session).size();
    nextId = payments;
  }

  @Setup(Level.Invocation)
  public void draw() {
    int card = random.nextInt(payments / 5);
    payment = rules.payment(nextId++, card, random.nextInt(1, 1000), random.nextDouble() < 0.3);
  }

  @Benchmark
  public int insertAndFire() {
    handle = session.insert(payment);
    return session.fireAllRules();
  }

  @TearDown(Level.Invocation)
  public void takeBack() {
    session.delete(handle);
    session.fireAllRules();
  }
}
