/**
 * Turns a region of the ground program into independent components, each reduced to a shape that
 * holds no names or numbers. Not public API.
 */
@NullMarked
package io.credence.aproblog.internal.split;

import org.jspecify.annotations.NullMarked;
