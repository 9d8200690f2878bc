/** The access rules, problems, limits and OpenAPI conventions of both Spring Boot servers. */
@NullMarked
package dev.reweave.http.spring;

import org.jspecify.annotations.NullMarked;
