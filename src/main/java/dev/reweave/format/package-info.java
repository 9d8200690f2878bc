/** Reading and writing topology files. */
@NullMarked
package dev.reweave.format;

import org.jspecify.annotations.NullMarked;
