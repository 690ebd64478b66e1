/* The version of the runtime, for C and C++. A program written against one version works with every later one. */
#ifndef MICROSLOSH_VERSION_H
#define MICROSLOSH_VERSION_H

#define MICROSLOSH_RUNTIME_VERSION_MAJOR 0
#define MICROSLOSH_RUNTIME_VERSION_MINOR 4
#define MICROSLOSH_RUNTIME_VERSION_PATCH 0

/* For #if: version 1.2.3 is 10203. */
#define MICROSLOSH_RUNTIME_VERSION \
  (MICROSLOSH_RUNTIME_VERSION_MAJOR * 10000 + MICROSLOSH_RUNTIME_VERSION_MINOR * 100 + MICROSLOSH_RUNTIME_VERSION_PATCH)

/* In C++ everything lies in this inline namespace, so that objects of two releases never share code or a type. */
#define MICROSLOSH_RELEASE_NAMESPACE release_0_4

#endif
