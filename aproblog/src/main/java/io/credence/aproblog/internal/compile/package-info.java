/**
 * Compiles a shape into an arithmetic circuit, by variable elimination over sparse tables. Not
 * public API.
 */
@NullMarked
package io.credence.aproblog.internal.compile;

import org.jspecify.annotations.NullMarked;
