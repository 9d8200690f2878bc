/** Internal: the node's routes, health and metrics under Spring Boot and Tomcat. */
@NullMarked
package dev.reweave.node.spring;

import org.jspecify.annotations.NullMarked;
