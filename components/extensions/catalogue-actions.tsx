"use client";

import { Plus, Upload } from "lucide-react";
import Link from "next/link";
import { useState } from "react";
import { typeSchema } from "@/lib/extensions/extension";
import { pagePath } from "../paths";
import { Button } from "../ui/button";
import { Menu, MenuItem } from "../ui/menu";
import { ImportDialog } from "./import-dialog";
import { TYPES } from "./wording";

export function CatalogueActions(props: {
  workspace: string;
  isOwner: boolean;
}) {
  const [importing, setImporting] = useState(false);
  const page = pagePath(props.workspace, "new-extension");
  return (
    <>
      <Button onClick={() => setImporting(true)}>
        <Upload /> Import…
      </Button>
      <Menu
        align="end"
        trigger={
          <Button look="primary">
            <Plus /> Add
          </Button>
        }
      >
        {typeSchema.options.map((type) => {
          const { one, Icon } = TYPES[type];
          return (
            <MenuItem key={type} asChild>
              <Link href={`${page}?type=${type}`}>
                <Icon /> {one}
              </Link>
            </MenuItem>
          );
        })}
      </Menu>
      {importing && (
        <ImportDialog {...props} onClose={() => setImporting(false)} />
      )}
    </>
  );
}
