package io.credence.drools.internal.build;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.drools.internal.translate.Translation;
import java.util.List;
import java.util.Map;
import org.kie.api.builder.Message;

/** Drools' errors, at the user's own files and lines. */
public final class DroolsErrors {
  private DroolsErrors() {}

  /** The errors of a build. */
  public static InputException of(List<Message> errors, Map<String, Translation> files) {
    Message first = errors.get(0);
    Translation file = files.getOrDefault(first.getPath(), files.values().iterator().next());
    return new InputException(new Place(file.source().name(), file.sourceLine(first.getLine()), 0), errors.toString());
  }

  static InputException ofCrash(Throwable crash, List<Translation> files) {
    InputException e = new InputException(Place.of(files.get(0).source().name()), crash.toString());
    e.initCause(crash);
    return e;
  }
}
