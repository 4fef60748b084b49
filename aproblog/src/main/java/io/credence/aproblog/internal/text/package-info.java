/**
 * Users' text: decoding a file however it was saved, and finding the name that a misspelling meant.
 * Every front end reads its files through here.
 */
@NullMarked
package io.credence.aproblog.internal.text;

import org.jspecify.annotations.NullMarked;
