#!/usr/bin/env bash
# The check of includes passes the tree, and refuses each kind of include that it is there to find.
# shellcheck source=tests/shell/common.sh
source "$(dirname "$0")/common.sh"

check=$source_folder/scripts/check-includes
"$check" || fail "the tree itself"
while read -r file header; do
  rm -rf tree
  mkdir -p tree/{cli,flows,lib/flma} "tree/$(dirname "$file")"
  echo "#include \"$header\"" >"tree/$file"
  touch tree/lib/flma/real.hpp
  if "$check" tree 2>/dev/null; then fail "$file was allowed to include $header"; fi
done <<END
flows/system/a.cpp flows/tools/tool.hpp
flows/rtl/a.hpp flows/power/job.hpp
flows/new/a.cpp base/text.hpp
cli/a.cpp base/text.hpp
lib/flma/a.hpp flma/internal/complaint.hpp
END
