package io.credence.cli.session;

import io.credence.aproblog.InputException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.Globals;

/**
 * Stands behind a session's globals, and notes when a rule reads one that is not set. Drools would
 * give it null, which makes a comparison false without a word.
 */
final class UnsetGlobals implements Globals {
  private final Set<String> unset;
  private volatile @Nullable String read;

  UnsetGlobals(Set<String> unset) {
    this.unset = unset;
  }

  /** Throws an {@link InputException} if a rule has read one. */
  void check(RulePlaces places) {
    String name = read;
    if (name != null) {
      throw new InputException(
          places.global(name),
          "the rules read the global %s, which is not set. Add --global %s=VALUE."
              .formatted(name, name));
    }
  }

  @Override
  public @Nullable Object get(String name) {
    if (read == null && unset.contains(name)) {
      read = name;
    }
    return null;
  }

  @Override
  public void set(String name, Object value) {
    throw new UnsupportedOperationException("a session never writes to its globals' delegate");
  }

  @Override
  public void setDelegate(Globals delegate) {
    throw new UnsupportedOperationException("these globals come last");
  }

  @Override
  public Collection<String> getGlobalKeys() {
    return List.of();
  }
}
