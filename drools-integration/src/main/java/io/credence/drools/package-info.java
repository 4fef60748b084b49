/**
 * Uncertain rules in a plain KIE session. {@link io.credence.drools.Credence} loads rule files; the
 * other types are facts. This package is the module's whole public surface.
 */
@NullMarked
package io.credence.drools;

import org.jspecify.annotations.NullMarked;
