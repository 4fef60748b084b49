/**
 * Takes a ground program through splitting, compiling and evaluating, and turns what goes wrong
 * into problems. Not public API.
 */
@NullMarked
package io.credence.aproblog.internal.infer;

import org.jspecify.annotations.NullMarked;
