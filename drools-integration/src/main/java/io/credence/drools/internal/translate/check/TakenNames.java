package io.credence.drools.internal.translate.check;

import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Optional;
import org.kie.api.KieBase;

/**
 * The names that Drools knows without an import, such as {@code Error}, {@code Rule} and {@code
 * Label}. It takes a declaration of one to describe that class, unless the new type is both
 * imported and declared by its full name.
 */
public final class TakenNames {
  private static final List<String> PACKAGES =
      List.of("java.lang.", "org.kie.api.definition.rule.", "org.kie.api.definition.type.");

  private TakenNames() {}

  /** The full name of the class that has this simple name already, if one has. */
  public static Optional<String> owner(String name) {
    return PACKAGES.stream().map(prefix -> prefix + name).filter(TakenNames::exists).findFirst();
  }

  private static boolean exists(String name) {
    try {
      return Modifier.isPublic(
          Class.forName(name, false, KieBase.class.getClassLoader()).getModifiers());
    } catch (ClassNotFoundException | LinkageError absent) {
      return false;
    }
  }
}
