/** GraphQL spells our `doorToDoctor` as `DOOR_TO_DOCTOR`, and our `jensen-shannon` as `JENSEN_SHANNON`. */
export function toEnum<Value extends string>(name: string): Value;
export function toEnum<Value extends string>(name: string | undefined): Value | undefined;
export function toEnum(name: string | undefined): string | undefined {
  return name
    ?.replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .replaceAll("-", "_")
    .toUpperCase();
}

export function fromEnum(value: string): string {
  return value.toLowerCase().replace(/_(.)/g, (_, letter) => letter.toUpperCase());
}
