/**
 * Programs with uncertain probabilities, and the conclusions that follow from them. This package is
 * the module's whole public surface.
 */
@NullMarked
package io.credence.aproblog;

import org.jspecify.annotations.NullMarked;
