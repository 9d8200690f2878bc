/**
 * Plans that make before they break. Each missing link is grown along a path of the source, which
 * touches nothing that exists. Each excess link is taken away by growing it onto the target,
 * backwards. Paths avoid busy nodes and late links, and long graphs first get temporary skip links.
 */
@NullMarked
package dev.reweave.planner.live;

import org.jspecify.annotations.NullMarked;
