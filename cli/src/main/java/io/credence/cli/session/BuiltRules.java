package io.credence.cli.session;

import java.nio.file.Path;
import java.util.List;
import org.kie.api.KieBase;

/**
 * A rule base and the files that it came from. Options pass this, not the {@code KieBase}: picocli
 * loads every type in their signatures, even for a command that needs no Drools.
 */
public record BuiltRules(KieBase base, List<Path> files) {}
