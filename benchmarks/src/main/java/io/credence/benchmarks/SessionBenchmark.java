package io.credence.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.kie.api.runtime.KieSession;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Times a whole session: inserting every payment, firing the rules and disposing of it. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls the set-up.
public class SessionBenchmark {
  @Param({})
  public String file;

  @Param({"fraud.udrl", "plain.drl"})
  public String rules;

  private FraudRules base;
  private List<Object> facts;

  @Setup
  public void load() throws IOException {
    base = new FraudRules(rules);
    facts = base.facts(Path.of(file));
  }

  @Benchmark
  public long insertAndFire() {
    KieSession session = base.run(facts);
    long count = session.getFactCount();
    session.dispose();
    return count;
  }
}
