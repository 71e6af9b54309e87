import { useQuery } from "@tanstack/react-query";
import { ChartLine } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { api } from "@/components/api";
import { LabelledSelect } from "@/components/transfer/labelled-select";
import { Disclosure } from "@/components/ui/disclosure";
import { Notice } from "@/components/ui/notice";
import { EmptyState } from "@/components/ui/page";
import { Sentence } from "@/components/ui/sentence";
import type { Range, Usage } from "@/lib/server/object-storage/usage";
import { Chart } from "./chart";
import { FigureTable } from "./figure-table";
import { BYTES, COUNT, describeTime, MEASURES, type Measure } from "./measures";
import { QueryState } from "./query-state";
import { useServicePath } from "./service";

const RANGES: { value: Range; label: string }[] = [
  { value: "24h", label: "Last 24 hours" },
  { value: "7d", label: "Last 7 days" },
  { value: "30d", label: "Last 30 days" },
  { value: "90d", label: "Last 90 days" },
  { value: "365d", label: "Last year" },
];

const { storage, objects, sent, received } = MEASURES;

export default function UsagePanel() {
  const asked = useSearchParams().get("range");
  const range = RANGES.find(({ value }) => value === asked)?.value ?? "30d";
  const path = `${useServicePath()("usage")}?range=${range}`;
  const usage = useQuery({
    queryKey: [path],
    queryFn: () => api<Usage>("GET", path),
    staleTime: 60_000,
  });

  return (
    <div className="space-y-4">
      <div className="flex flex-wrap items-end justify-between gap-3">
        <LabelledSelect
          label="Range"
          options={RANGES}
          value={range}
          onChange={(next) => history.replaceState(null, "", `?range=${next}`)}
        />
        <p className="text-sm text-muted">
          Times are in UTC. The latest interval is not over yet.
        </p>
      </div>
      <QueryState query={usage} />
      {usage.data && <Figures usage={usage.data} />}
    </div>
  );
}

function Figures({ usage }: { usage: Usage }) {
  const { total, buckets, series, advice } = usage;
  const sum = ({ key }: Measure) =>
    BYTES.describe(series.reduce((sofar, point) => sofar + point[key], 0));
  const totals = {
    "Stored now": BYTES.describe(total.bytes),
    "Objects now": COUNT.describe(total.objects),
    "Sent in this range": sum(sent),
    "Received in this range": sum(received),
  };

  return (
    <>
      <dl className="grid grid-cols-2 gap-3 lg:grid-cols-4">
        {Object.entries(totals).map(([label, value]) => (
          <div key={label} className="card px-4 py-3">
            <dt className="text-sm text-muted">{label}</dt>
            <dd className="text-lg font-semibold tabular-nums">{value}</dd>
          </div>
        ))}
      </dl>
      {advice.map((sentence) => (
        <Notice key={sentence} tone="accent">
          <Sentence>{sentence}</Sentence>
        </Notice>
      ))}
      {series.length > 0 ? (
        <Charts usage={usage} />
      ) : (
        <EmptyState icon={ChartLine} title="No figures for this range">
          They appear once the service has run for a while.
        </EmptyState>
      )}
      {buckets.length > 0 && (
        <FigureTable
          label="Usage by bucket"
          columns={["Bucket", "Storage", "Objects"]}
          rows={buckets.map(({ name, bytes, objects }) => [
            name,
            BYTES.describe(bytes),
            COUNT.describe(objects),
          ])}
        />
      )}
    </>
  );
}

function Charts({ usage }: { usage: Usage }) {
  const { series, hours } = usage;
  const interval = { 1: "hour", 24: "day" }[hours] ?? `${hours} hours`;
  const measures = Object.values(MEASURES);

  return (
    <>
      <div className="grid gap-3 lg:grid-cols-2 lg:*:last:col-span-2">
        <Chart title="Storage" measures={[storage]} usage={usage} />
        <Chart title="Objects" measures={[objects]} usage={usage} />
        <Chart
          title={`Traffic per ${interval}`}
          measures={[sent, received]}
          usage={usage}
        />
      </div>
      <Disclosure title="The charts as a table">
        <FigureTable
          label="Usage over time"
          columns={["From", ...measures.map(({ label }) => label)]}
          rows={series
            .toReversed()
            .map((point) => [
              describeTime(point.start, hours),
              ...measures.map(({ key, unit }) => unit.describe(point[key])),
            ])}
        />
      </Disclosure>
    </>
  );
}
