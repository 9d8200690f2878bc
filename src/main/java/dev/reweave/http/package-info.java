/** What every server shares, without Spring: problems as JSON, queries and event streams. */
@NullMarked
package dev.reweave.http;

import org.jspecify.annotations.NullMarked;
