/**
 * Writes a ground program as the text of an aProbLog program that has the same conclusions. Not
 * public API.
 */
@NullMarked
package io.credence.aproblog.internal.export;

import org.jspecify.annotations.NullMarked;
