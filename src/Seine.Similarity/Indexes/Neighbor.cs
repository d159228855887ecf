namespace Seine.Similarity.Indexes;

/// <summary>An entry that a search found.</summary>
/// <param name="Id">The id that it was added under.</param>
/// <param name="Distance">The number of bits in which it differs from the query.</param>
public readonly record struct Neighbor(int Id, int Distance);
