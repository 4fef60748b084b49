/**
 * The record of one conclusion, and its replay. A record is JSON that users store, so its members
 * may be added to, but never changed or removed.
 */
@NullMarked
package io.credence.aproblog.spi.replay;

import org.jspecify.annotations.NullMarked;
