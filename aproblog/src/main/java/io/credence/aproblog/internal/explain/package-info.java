/**
 * Explains one atom of a ground program: its derivations, the effect of each observation, and each
 * label's share of its variance. Not public API.
 */
@NullMarked
package io.credence.aproblog.internal.explain;

import org.jspecify.annotations.NullMarked;
