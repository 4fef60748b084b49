package io.credence.drools.internal.build;

import io.credence.drools.internal.translate.Translation;
import java.util.List;
import org.kie.api.KieBase;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.conf.KieBaseOption;

/** Builds translated rules. */
public final class RuleBuild {
  private RuleBuild() {}

  /** The rules as a {@code KieBase}. */
  public static KieBase kieBase(
      List<Translation> files,
      ClassLoader classes,
      boolean executableModel,
      List<KieBaseOption> options) {
    throw new UnsupportedOperationException("building is not available yet");
  }

  /** Adds the rules to a file system. */
  public static void write(List<Translation> files, KieFileSystem fileSystem) {
    throw new UnsupportedOperationException("building is not available yet");
  }
}
