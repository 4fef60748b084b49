package io.credence.drools.internal.translate;

import io.credence.aproblog.Settings;
import java.util.List;

/** Translates rule files to plain DRL. */
public final class Translator {
  private Translator() {}

  /** One translation for each source. */
  public static List<Translation> translate(
      List<Source> sources, ClassLoader classes, Settings settings) {
    throw new UnsupportedOperationException("translation is not available yet");
  }
}
