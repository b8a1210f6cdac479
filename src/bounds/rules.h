/* The builders that the table of rules names; see tc_rule.build. */
#ifndef TC_RULES_H
#define TC_RULES_H

#include "bounds/bounds.h"

tocher_status tc_build_certified(tc_call *call, const tc_scheme *scheme,
                                 const tc_scheme_task *task);
tocher_status tc_build_kong(tc_call *call, const tc_scheme *scheme, const tc_scheme_task *task);
tocher_status tc_build_yeong(tc_call *call, const tc_scheme *scheme, const tc_scheme_task *task);
tocher_status tc_build_schumaker_speleers(tc_call *call, const tc_scheme *scheme,
                                          const tc_scheme_task *task);

#endif
